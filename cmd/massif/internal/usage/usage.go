// Package usage marks the errors that mean a wrong call, as opposed to a failure.
package usage

import "fmt"

// An Error is a wrong call.
type Error struct{ error }

func (e Error) Unwrap() error { return e.error }

// Errorf makes an [Error].
func Errorf(format string, args ...any) error { return Error{fmt.Errorf(format, args...)} }
