package host

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

var pictureTypes = []struct{ media, extension string }{
	{"image/gif", "gif"}, {"image/png", "png"}, {"image/svg+xml", "svg"},
}

// shown holds the file of each picture that may be replaced.
var shown = struct {
	sync.Mutex
	paths map[string]string
}{paths: map[string]string{}}

// Display prints text to standard output. It writes a picture to a new file
// alfven-N in the current folder, and prints the file's name.
func (Terminal) Display(id string, content Content) error {
	for _, t := range pictureTypes {
		if data, ok := content[t.media]; ok {
			return agree.Once(func() error { return showPicture(id, t.extension, data) })
		}
	}
	_, err := fmt.Printf("%s\n", content["text/plain"])
	return err
}

func showPicture(id, extension string, data []byte) error {
	shown.Lock()
	defer shown.Unlock()
	if path, ok := shown.paths[id]; ok {
		return os.WriteFile(path, data, 0o666)
	}
	for n := 1; ; n++ {
		path := fmt.Sprintf("alfven-%d.%s", n, extension)
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err != nil {
			return err
		}
		_, err = f.Write(data)
		if err = errors.Join(err, f.Close()); err != nil {
			return err
		}
		if id != "" {
			shown.paths[id] = path
		}
		_, err = fmt.Println("wrote", path)
		return err
	}
}
