package engine

import (
	"errors"
	"io/fs"
	"math/rand"
	rand2 "math/rand/v2"
	"os"
	"reflect"
	"sync"
	"syscall"

	"github.com/alfven-go/alfven/internal/ranks"
)

// replaceForRanks lets a script that runs on several ranks behave as one process.
func (l *library) replaceForRanks() {
	var seed [32]byte
	for i := range seed {
		seed[i] = byte(rand2.Uint32())
	}
	ranks.Broadcast(seed[:], 0)
	source := &commonSource{common: rand2.NewChaCha8(seed)}
	l.generators = map[string]reflect.Value{"math/rand": reflect.ValueOf(rand.New(source)), "math/rand/v2": reflect.ValueOf(rand2.New(source))}
	l.replaceWriting()
}

// A commonSource gives all ranks the same random numbers. Field functions, which
// ranks call unequally often, draw from another, so that these stay in step.
type commonSource struct {
	mu     sync.Mutex
	common *rand2.ChaCha8
}

func (s *commonSource) Uint64() uint64 {
	if ranks.IsApart() {
		return rand2.Uint64()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.common.Uint64()
}

func (s *commonSource) Int63() int64 { return int64(s.Uint64() >> 1) }

// Seed does nothing, like rand.Seed.
func (*commonSource) Seed(int64) {}

// once changes the file system from rank 0, with an error that os.IsExist and
// its like judge alike on all ranks.
func once(op, path string, change func() error) error {
	err := ranks.OnFirst(change)
	if errno, ok := errors.AsType[syscall.Errno](err); ok && ranks.Rank() > 0 {
		return &fs.PathError{Op: op, Path: path, Err: errno}
	}
	return err
}

// replaceWriting leaves the script's own files to rank 0.
func (l *library) replaceWriting() {
	var written sync.Map // of open files
	open := func(path string, flag int, mode fs.FileMode) (f *os.File, err error) {
		if flag&(os.O_WRONLY|os.O_RDWR|os.O_CREATE) == 0 {
			return os.OpenFile(path, flag, mode)
		}
		err = once("open", path, func() (err error) {
			f, err = os.OpenFile(path, flag, mode)
			return err
		})
		if err == nil && ranks.Rank() > 0 {
			f, err = os.OpenFile(os.DevNull, os.O_WRONLY, 0)
		}
		if err == nil {
			written.Store(f, true)
		}
		return f, err
	}
	l.replace("os.OpenFile", open)
	l.replace("os.Create", func(path string) (*os.File, error) { return open(path, os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o666) })
	l.replace("os.File.Close", func(f *os.File) error {
		if _, ours := written.LoadAndDelete(f); ours {
			return ranks.Agree(f.Close()) // No rank reads the file before it is whole.
		}
		return f.Close()
	})
	l.replace("os.WriteFile", func(path string, data []byte, mode fs.FileMode) error {
		return once("open", path, func() error { return os.WriteFile(path, data, mode) })
	})
	l.replace("os.Rename", func(from, to string) error { return once("rename", from, func() error { return os.Rename(from, to) }) })
	for name, remove := range map[string]func(string) error{"os.Remove": os.Remove, "os.RemoveAll": os.RemoveAll} {
		l.replace(name, func(path string) error { return once("remove", path, func() error { return remove(path) }) })
	}
	for name, create := range map[string]func(string, fs.FileMode) error{"os.Mkdir": os.Mkdir, "os.MkdirAll": os.MkdirAll} {
		l.replace(name, func(path string, mode fs.FileMode) error {
			return once("mkdir", path, func() error { return create(path, mode) })
		})
	}
	l.replace("os.MkdirTemp", func(folder, pattern string) (path string, err error) {
		err = once("mkdir", folder, func() (err error) {
			path, err = os.MkdirTemp(folder, pattern)
			return err
		})
		return ranks.Text(path, 0), err
	})
}
