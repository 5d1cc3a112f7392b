package cell

import (
	"encoding/base64"
	"strings"

	"github.com/alfven-go/alfven/stdlib/host"
)

// The kinds of [Output], as Jupyter names them.
const (
	Stream  = "stream"
	Display = "display_data"
	Update  = "update_display_data"
	Result  = "execute_result"
)

// An Output is one thing that a cell shows.
type Output struct {
	Kind       string
	Name, Text string // of a stream
	Data       Bundle // of the other kinds
	ID         string // of a display that may be updated
	// Widget, if not nil, is to be shown in place of Data by a front end that can.
	Widget *Widget
}

// A Bundle is content as Jupyter holds it: by media type, with pictures in base 64.
type Bundle map[string]string

// IsBinary reports whether content of a media type is held in base 64.
func IsBinary(media string) bool {
	return !strings.HasPrefix(media, "text/") && media != "image/svg+xml"
}

func bundleOf(content host.Content) Bundle {
	b := Bundle{}
	for media, data := range content {
		if IsBinary(media) {
			b[media] = base64.StdEncoding.EncodeToString(data)
		} else {
			b[media] = string(data)
		}
	}
	return b
}

// A Failure is an error as Jupyter holds it.
type Failure struct {
	Name      string   `json:"ename"`
	Value     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

// A Language describes the cells' language to a front end.
type Language struct {
	CodeMirrorMode string `json:"codemirror_mode"`
	FileExtension  string `json:"file_extension"`
	MediaType      string `json:"mimetype"`
	Name           string `json:"name"`
	PygmentsLexer  string `json:"pygments_lexer"`
	Version        string `json:"version,omitempty"`
}

// Go is the language of all cells.
var Go = Language{CodeMirrorMode: "go", FileExtension: ".go", MediaType: "text/x-go", Name: "go", PygmentsLexer: "go"}

// The names of the kernel, for programs and for people.
const (
	KernelName  = "alfven"
	DisplayName = "Alfven (Go)"
)
