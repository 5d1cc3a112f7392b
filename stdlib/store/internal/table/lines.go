package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode returns r as UTF-8 if it is UTF-16 or UTF-32. The code pages all agree
// on digits and separators, so they need no decoding here.
func decode(r io.Reader) (io.Reader, error) {
	in := bufio.NewReaderSize(r, 1<<16)
	head, err := in.Peek(headBytes)
	if err != nil && err != io.EOF {
		return nil, err
	}
	e, err := encodingOf(head)
	if e == nil {
		return in, err
	}
	return e.NewDecoder().Reader(in), nil
}

// encodingOf tells the encoding from the start of a file. It is nil if there is nothing to decode.
func encodingOf(head []byte) (encoding.Encoding, error) {
	starts := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	var zeros [4]int
	for i, b := range head {
		if b == 0 {
			zeros[i%4]++
		}
	}
	mostly := func(i int) bool { return zeros[i] > len(head)/8 }
	switch {
	case starts("\xff\xfe\x00\x00") || !mostly(0) && mostly(1) && mostly(2) && mostly(3):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case starts("\x00\x00\xfe\xff") || mostly(0) && mostly(1) && mostly(2) && !mostly(3):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM), nil
	case starts("\xff\xfe") || !mostly(0) && mostly(1) && mostly(3):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), nil
	case starts("\xfe\xff") || mostly(0) && mostly(2) && !mostly(1):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM), nil
	case bytes.Count(bytes.TrimRight(head, "\x00"), []byte{0}) > 1 || len(head) > 0 && head[0] == 0:
		return nil, errNotText
	}
	return nil, nil
}

// A line is one row of the file, which a quoted cell may spread over several lines.
type line struct {
	number int
	text   string
}

// A lineReader gives the lines that are not blank.
type lineReader struct {
	scanner *bufio.Scanner
	passed  int
}

func newLineReader(r io.Reader) *lineReader {
	s := bufio.NewScanner(r)
	s.Buffer(make([]byte, 1<<16), MaxLine)
	s.Split(splitLines)
	return &lineReader{scanner: s}
}

func (r *lineReader) next() (line, bool) {
	for r.scanner.Scan() {
		text := r.scanner.Text()
		l := line{r.passed + 1, text}
		r.passed += 1 + strings.Count(text, "\n")
		if !utf8.ValidString(text) {
			l.text, _ = charmap.Windows1252.NewDecoder().String(text) // It replaces what it does not know.
		}
		l.text = strings.TrimRight(strings.TrimLeft(l.text, "\ufeff"), "\x00\x1a")
		if strings.TrimSpace(l.text) != "" {
			return l, true
		}
	}
	return line{}, false
}

func (r *lineReader) err() error {
	if errors.Is(r.scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d bytes: give each point a line", r.passed+1, MaxLine)
	}
	return r.scanner.Err()
}

// openQuote matches a line that ends within a quoted cell.
var openQuote = regexp.MustCompile(`(?:^|[,;\t|] *)"(?:[^"]|"")*$`)

// splitLines ends a line at LF, CR, CR LF or CR CR LF.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	const longestCell = 4096 // A quote that stays open for longer is a stray one.
	end := 0
	for {
		i := bytes.IndexAny(data[end:], "\r\n")
		if i < 0 {
			if atEOF && len(data) > 0 {
				return len(data), data, nil
			}
			return 0, nil, nil
		}
		end += i
		if !atEOF && len(data)-end <= longestCell {
			return 0, nil, nil
		}
		row := data[:end]
		if end > longestCell || bytes.Count(row, []byte(`"`))%2 == 0 || row[0] == '#' || !openQuote.Match(row) {
			break
		}
		i = bytes.IndexByte(data[end:min(len(data), end+longestCell)], '"')
		if i < 0 || end+i+1 < len(data) && !strings.ContainsRune(",;\t|\r\n\"", rune(data[end+i+1])) {
			break
		}
		end += i + 1
	}
	for _, ending := range []string{"\r\r\n", "\r\n"} {
		if bytes.HasPrefix(data[end:], []byte(ending)) {
			return end + len(ending), data[:end], nil
		}
	}
	return end + 1, data[:end], nil
}

// errorCell matches what a spreadsheet writes for a formula that failed.
var errorCell = regexp.MustCompile(`^#(?:N/A|NV|[A-Z/0]+[!?])(?:[,;\t]|$)`)

// uncomment returns the text of a comment line without its marker.
func uncomment(text string) (_ string, isComment bool) {
	trimmed := strings.TrimLeft(text, " \t")
	if trimmed != "" && strings.IndexByte("#%!", trimmed[0]) >= 0 || strings.HasPrefix(trimmed, "//") {
		return strings.TrimLeft(trimmed, "#%!/ "), !errorCell.MatchString(trimmed)
	}
	return text, false
}

// blanks stands for the separator that is any run of white space.
const blanks = ' '

var trailingComment = regexp.MustCompile(`\s(?:#|!|//)(?:\s[^"]*)?$|\d\s+(?:#|!|//|% )[^"]*$`)

// splitRow appends the cells of a line of data, which may end in a comment.
func splitRow(cells []string, text string, separator byte) []string {
	if strings.ContainsAny(text, "#!/%") {
		if at := trailingComment.FindStringIndex(text); at != nil && (separator != '\t' || !strings.Contains(text[at[0]:], "\t")) {
			text = text[:at[0]+1]
		}
	}
	return split(cells, text, separator)
}

// split appends the cells of a line, without their quotes and padding.
func split(cells []string, text string, separator byte) []string {
	if n := len(text); n > 2 && text[0] == '"' && strings.IndexByte(text[1:], '"') == n-2 {
		text = text[1 : n-1] // A spreadsheet took the whole row for one cell.
	}
	for {
		if separator == blanks {
			if text = strings.TrimSpace(text); text == "" {
				return cells
			}
		} else if text != "" && text[0] == ' ' {
			text = strings.TrimLeft(text, " ")
		}
		quoted := quotedLength(text)
		var end int
		if separator == blanks {
			end = blankAfter(text[quoted:])
		} else {
			end = strings.IndexByte(text[quoted:], separator)
		}
		cell := text
		if end >= 0 {
			cell, text = text[:quoted+end], text[quoted+end:]
		}
		if cell = strings.TrimSpace(cell); quoted > 0 && quoted == len(cell) {
			cell = strings.TrimSpace(strings.ReplaceAll(cell[1:quoted-1], `""`, `"`))
		}
		if cells = append(cells, cell); end < 0 {
			return cells
		}
		if separator != blanks {
			text = text[1:]
		}
	}
}

// quotedLength returns the length of the quoted string that starts text, or 0.
func quotedLength(text string) int {
	if text == "" || text[0] != '"' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if i++; i == len(text) || text[i] != '"' {
				return i
			}
		}
	}
	return 0
}

// blankAfter returns where the first word of text ends, or −1 at the end of the
// text. A sign after a digit ends a number too: Fortran's full columns touch.
func blankAfter(text string) int {
	marked := false
	for i, r := range text {
		switch {
		case r >= '0' && r <= '9':
		case r == '.':
			marked = true
		case r == '-' && marked && text[i-1] >= '0' && text[i-1] <= '9':
			if rest := strings.TrimLeft(text[i+1:], "0123456789"); strings.HasPrefix(rest, ".") && isNumber(text[:i]) {
				return i
			}
		case unicode.IsSpace(r):
			return i
		}
	}
	return -1
}
