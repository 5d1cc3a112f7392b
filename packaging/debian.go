package main

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"strings"
	"time"
)

// The fields are those of deb-control(5). The program needs the C library in order to load HDF5.
const control = `Package: alfven
Version: %s
Architecture: %s
Maintainer: The Alfven authors
Installed-Size: %d
Depends: libc6
Suggests: libhdf5-dev, jupyter-notebook, bash-completion
Section: science
Priority: optional
Description: scripting engine for the magnetic induction equation
 Alfven solves the induction equation for a flow that is written in a few
 lines of Go: as a script, at a prompt or in Jupyter, with no compiler.
`

// Where each shell looks for completions on Debian.
var completions = []struct{ shell, path string }{
	{"bash", "usr/share/bash-completion/completions/alfven"},
	{"zsh", "usr/share/zsh/vendor-completions/_alfven"},
	{"fish", "usr/share/fish/vendor_completions.d/alfven.fish"},
}

// debianPackage packs the program, its documents and its completions as deb(5) lays down.
func debianPackage(b build, documents []file) (file, error) {
	installed := append(inFolder("usr/bin", b.program), inFolder("usr/share/doc/alfven", documents...)...)
	for _, c := range completions {
		script, err := output(nil, "go", "run", mainPackage, "completion", c.shell)
		if err != nil {
			return file{}, err
		}
		installed = append(installed, file{name: c.path, data: script})
	}
	data, err := tarGz(installed, b.time)
	if err != nil {
		return file{}, err
	}
	description, err := tarGz(controlFiles(b, installed), b.time)
	if err != nil {
		return file{}, err
	}
	members := []file{
		{name: "debian-binary", data: []byte("2.0\n")},
		{name: "control.tar.gz", data: description},
		{name: "data.tar.gz", data: data},
	}
	return file{name: fmt.Sprintf("alfven_%s_%s.deb", debianVersion(b.version), b.arch), data: ar(members, b.time)}, nil
}

// controlFiles describes the package, and lists the sums by which "dpkg --verify" checks it.
func controlFiles(b build, installed []file) []file {
	var sums bytes.Buffer
	kibibytes := 0
	for _, f := range installed {
		fmt.Fprintf(&sums, "%x  %s\n", md5.Sum(f.data), f.name)
		kibibytes += (len(f.data) + 1023) / 1024
	}
	return []file{
		{name: "control", data: fmt.Appendf(nil, control, debianVersion(b.version), b.arch, kibibytes)},
		{name: "md5sums", data: sums.Bytes()},
	}
}

// debianVersion keeps the order of Go's versions. In Go a hyphen marks what comes before a release, and in Debian a tilde does.
func debianVersion(version string) string {
	return strings.ReplaceAll(strings.TrimPrefix(version, "v"), "-", "~")
}

// ar joins files in the common form of an ar archive: a header of 60 bytes for each, and data padded to an even length.
func ar(members []file, modified time.Time) []byte {
	const root = 0
	packed := bytes.NewBufferString("!<arch>\n")
	for _, m := range members {
		fmt.Fprintf(packed, "%-16s%-12d%-6d%-6d%-8s%-10d`\n", m.name, modified.Unix(), root, root, "100644", len(m.data))
		packed.Write(m.data)
		if len(m.data)%2 == 1 {
			packed.WriteByte('\n')
		}
	}
	return packed.Bytes()
}
