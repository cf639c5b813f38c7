package studio

import (
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestUploadsAreBoundedAndLeaveNothing(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	u := &uploads{mostEach: 10, mostInAll: 25}
	keep := func(content string) error {
		_, err := u.keep(strings.NewReader(content))
		return err
	}
	testtool.Refused(t, keep("eleven long"), "over the", "command line")
	_, err := u.keep(io.MultiReader(strings.NewReader("half"), iotest.ErrReader(io.ErrUnexpectedEOF)))
	testtool.Refused(t, err, "did not arrive whole")
	for _, content := range []string{"0123456789", "9876543210", "0123456789"} { // the same file takes no more room
		testtool.Must(0, keep(content))
	}
	testtool.Refused(t, keep("six ch"), "no room")
	testtool.Must(0, keep("five!"))
	if kept := testtool.Must(os.ReadDir(u.root)); len(kept) != 3 {
		t.Errorf("it keeps %v", kept)
	}
	u.close()
	testtool.Refused(t, keep(""), "stopping")
	if left := testtool.Must(os.ReadDir(os.TempDir())); len(left) > 0 {
		t.Errorf("it leaves %v", left)
	}
}
