package memory

import (
	"runtime"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestAPetabyteIsRefusedAndAHundredMegabytesAreNot(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux says how much memory is free")
	}
	testtool.Refused(t, Check(1e15, "its samples"), "its samples would need about 1000000000 MB")
	if err := Check(1e8, "its samples"); err != nil {
		t.Error(err)
	}
}
