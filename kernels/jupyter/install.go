package jupyter

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/alfven-go/alfven/internal/atomicfile"
	"github.com/alfven-go/alfven/kernels/internal/cell"
)

// A Location is a place where Jupyter looks for kernels. The zero value is the
// user's own: JUPYTER_DATA_DIR if that is set, or else the system's usual one.
type Location struct {
	// Prefix, if it is set, means Prefix/share/jupyter.
	Prefix string
	// SysPrefix means the prefix of the active Python environment.
	SysPrefix bool
}

// Install registers the kernel spec "alfven", which runs "program kernel start
// FILE", and returns the spec's folder. A program in a temporary place, as
// under "go run", is copied into that folder.
func Install(where Location, program string) (folder string, err error) {
	if folder, err = where.folder(); err != nil {
		return "", err
	}
	if program, err = filepath.Abs(program); err != nil {
		return "", err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", err
	}
	kept := filepath.Join(folder, cell.KernelName)
	if runtime.GOOS == "windows" {
		kept += ".exe"
	}
	if isTemporary(program) {
		if err := copyProgram(kept, program); err != nil {
			return "", err
		}
		program = kept
	}
	spec, err := json.MarshalIndent(object{
		"argv":         []string{program, "kernel", "start", "{connection_file}"},
		"display_name": cell.DisplayName, "language": cell.Go.Name, "interrupt_mode": "message",
	}, "", " ")
	if err != nil {
		return "", err
	}
	if err := atomicfile.WriteBytes(filepath.Join(folder, "kernel.json"), append(spec, '\n')); err != nil {
		return "", err
	}
	if program != kept {
		os.Remove(kept) // An earlier copy, if there is one.
	}
	return folder, nil
}

// Uninstall removes the kernel spec, and returns the folder that it was in.
func Uninstall(where Location) (folder string, err error) {
	if folder, err = where.folder(); err != nil {
		return "", err
	}
	if _, err := os.Stat(filepath.Join(folder, "kernel.json")); errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("no kernel is installed in %s: give the same place as when it was installed", folder)
	}
	return folder, os.RemoveAll(folder)
}

// isTemporary knows the system's temporary folder, and those of "go run": its
// work folder and its cache.
func isTemporary(program string) bool {
	return regexp.MustCompile(`/go-build\d*/|/[0-9a-f]{64}-d/`).MatchString(filepath.ToSlash(program)) ||
		strings.HasPrefix(program, filepath.Clean(os.TempDir())+string(filepath.Separator))
}

func copyProgram(to, from string) error {
	f, err := os.Open(from)
	if err != nil {
		return err
	}
	defer f.Close()
	// A program that is running cannot be opened for writing, but it can be renamed over.
	next := to + ".new"
	defer os.Remove(next)
	err = atomicfile.Write(next, func(w io.Writer) error {
		_, err := io.Copy(w, f)
		return err
	})
	if err != nil {
		return err
	}
	if err := os.Chmod(next, 0o755); err != nil {
		return err
	}
	return os.Rename(next, to)
}

func (l Location) folder() (string, error) {
	data, err := l.dataFolder()
	if err != nil {
		return "", err
	}
	return filepath.Abs(filepath.Join(data, "kernels", cell.KernelName))
}

func (l Location) dataFolder() (string, error) {
	switch {
	case l.SysPrefix && l.Prefix != "":
		return "", errors.New("give a prefix or the Python environment's, not both")
	case l.SysPrefix:
		prefix, err := pythonPrefix()
		return filepath.Join(prefix, "share", "jupyter"), err
	case l.Prefix != "":
		return filepath.Join(l.Prefix, "share", "jupyter"), nil
	case os.Getenv("JUPYTER_DATA_DIR") != "":
		return os.Getenv("JUPYTER_DATA_DIR"), nil
	case runtime.GOOS == "windows":
		roaming, err := os.UserConfigDir()
		return filepath.Join(roaming, "jupyter"), err
	case runtime.GOOS != "darwin" && os.Getenv("XDG_DATA_HOME") != "":
		return filepath.Join(os.Getenv("XDG_DATA_HOME"), "jupyter"), nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), err
	}
	return filepath.Join(home, ".local", "share", "jupyter"), err
}

func pythonPrefix() (string, error) {
	if prefix := cmp.Or(os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX")); prefix != "" {
		return prefix, nil
	}
	for _, python := range []string{"python3", "python"} {
		if prefix, err := exec.Command(python, "-c", "import sys; print(sys.prefix)").Output(); err == nil {
			return strings.TrimSpace(string(prefix)), nil
		}
	}
	return "", errors.New("no Python environment is active: activate one, or name its folder with --prefix")
}
