//go:build !windows

package wholefile

// Only Windows refuses to replace a file that is open.

func isInUse(error) bool { return false }

func checkReplaceable(string) error { return nil }
