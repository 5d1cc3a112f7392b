package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A file is one to be packed. Its name has forward slashes.
type file struct {
	name       string
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// inFolder returns copies of the files that lie in the folder.
func inFolder(folder string, files ...file) []file {
	moved := slices.Clone(files)
	for i := range moved {
		moved[i].name = path.Join(folder, moved[i].name)
	}
	return moved
}

// sharedFiles returns what every target gets beside its program: the manual, the examples and the notebooks.
// They lie as in a clone, so the manual's links and commands hold.
func sharedFiles() ([]file, error) {
	if _, err := os.Stat(mainPackage); err != nil {
		return nil, fmt.Errorf("run this from the root of a clone: %w", err)
	}
	list, err := output(nil, "git", "ls-files", "-z", "--",
		"README.md", "LICENSE", "docs/*.md", "docs/images", "notebooks/*.ipynb", "scripts/*.go",
		":!*_test.go", ":!*/testdata/*", ":!scripts/embed.go")
	if err != nil {
		return nil, err
	}
	var files []file
	for name := range strings.SplitSeq(strings.TrimSuffix(string(list), "\x00"), "\x00") {
		data, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: name, data: data})
	}
	return files, nil
}

// thirdPartyNotices gathers the licences of Go and of the modules in the target's program, which must go with every copy.
func thirdPartyNotices(t target) (file, error) {
	const nameAndFolder = "{{if .Standard}}Go\t{{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Version}}\t{{.Module.Dir}}{{end}}"
	list, err := output(t.environment(), "go", "list", "-tags=", "-deps", "-f", nameAndFolder, mainPackage)
	if err != nil {
		return file{}, err
	}
	modules := slices.Compact(slices.Sorted(strings.Lines(string(list))))

	var notices bytes.Buffer
	notices.WriteString("Alfven is built with the software and fonts below, each under its own terms.\n")
	notices.WriteString("Portions of this software are copyright © The FreeType Project (www.freetype.org), used under the FreeType License.\n")
	for _, line := range modules {
		name, folder, _ := strings.Cut(strings.TrimSpace(line), "\t")
		texts, err := licences(os.DirFS(folder))
		if err != nil {
			return file{}, fmt.Errorf("%s: %w", name, err)
		}
		for _, text := range texts {
			fmt.Fprintf(&notices, "\n======== %s: %s\n\n%s\n", name, text.name, text.data)
		}
	}
	return file{name: "THIRD-PARTY.txt", data: notices.Bytes()}, nil
}

var licenceName = regexp.MustCompile(`(?i)^(licen[sc]e|copying|notice|patents|third_party_licenses)`)

// licences returns the files at the top of a module that state its terms, and all in any folder of such a name.
func licences(module fs.FS) ([]file, error) {
	var files []file
	err := fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && !licenceName.MatchString(name):
			return fs.SkipDir
		case entry.IsDir() || !licenceName.MatchString(name):
			return nil
		}
		data, err := fs.ReadFile(module, name)
		files = append(files, file{name: name, data: data})
		return err
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("it has no licence file, so it cannot be passed on")
	}
	return files, err
}
