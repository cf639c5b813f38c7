package asciigrid

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/plaintext"
)

// Words reads a text of numbers, whose line breaks mean nothing.
func Words(text io.Reader) *bufio.Scanner {
	words := bufio.NewScanner(plaintext.NewReader(text))
	words.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		blankSeparators(data)
		return bufio.ScanWords(data, atEOF)
	})
	return words
}

// blankSeparators turns a spreadsheet's semicolons, and DOS's end of file, into spaces, as far as the end of the first word.
func blankSeparators(data []byte) {
	for i, b := range data {
		afterWord := i > 0 && data[i-1] > ' ' && data[i-1] < unicode.MaxASCII
		if b == ';' || b == source.DOSEnd[0] {
			data[i] = ' '
		} else if b <= ' ' && afterWord {
			return
		}
	}
}

// decimalMarks remembers the first value that was seen with each mark.
type decimalMarks struct{ point, comma string }

// number refuses a grid that mixes the marks, since one of them must part thousands.
func (m *decimalMarks) number(word string) (float64, error) {
	if m.point == "" && strings.Contains(word, ".") {
		m.point = word
	}
	if m.comma == "" && strings.Contains(word, ",") {
		m.comma = word
	}
	v, err := plaintext.Number(word)
	if err == nil && m.point != "" && m.comma != "" {
		err = fmt.Errorf("the grid has both %.40q and %.40q; use one decimal mark and no thousands separators", m.point, m.comma)
	}
	return v, err
}
