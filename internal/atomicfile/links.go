package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// hops returns path, and then each that its chain of symbolic links leads to. The last
// link may dangle. Paths are not cleaned, since ".." after a link is not lexical.
func hops(path string) []string {
	const mostLinks = 255
	chain := []string{path}
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
		chain = append(chain, path)
	}
	return chain
}

// followLinks returns the end of the chain of links from path.
func followLinks(path string) string {
	chain := hops(path)
	return chain[len(chain)-1]
}

var descriptorFolder = regexp.MustCompile(`^/dev/fd$|^/proc/(\d+)(?:/task/\d+)?/fd$`)

// descriptor returns the number of the open file that path names, as /dev/fd/3 does,
// or "". Own tells whether it is this process that has it open.
func descriptor(path string) (number string, own bool) {
	for _, hop := range hops(path) {
		folder, name := filepath.Split(hop)
		folder, _ = filepath.EvalSymlinks(folder) // A folder that is missing holds no descriptors.
		folder, _ = filepath.Abs(folder)
		if m := descriptorFolder.FindStringSubmatch(folder); m != nil {
			return name, m[1] == "" || m[1] == strconv.Itoa(os.Getpid())
		}
	}
	return "", false
}

// standardStream returns the open stream that path leads to, if any. Going by the
// name would replace the file that the stream is redirected to.
func standardStream(path string) *os.File {
	number, own := descriptor(path)
	switch {
	case own && number == "1", path == "/dev/stdout", path == "/dev/fd/1":
		return os.Stdout
	case own && number == "2", path == "/dev/stderr", path == "/dev/fd/2":
		return os.Stderr
	}
	return nil
}

// isStream reports whether the file at path, which may be nil, is a device, a pipe or one that is open already.
func isStream(path string, file fs.FileInfo) bool {
	if file == nil {
		return false
	}
	number, _ := descriptor(path)
	return number != "" || !file.Mode().IsRegular()
}
