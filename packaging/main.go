// Packaging builds a release: an archive for each system, a Debian package for each Linux, and their checksums.
// It needs only Go and git. Run it from the root of a clone:
//
//	go run ./packaging [-o dist] [-for linux/amd64,darwin/arm64]
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	log.SetFlags(0)
	folder := flag.String("o", "dist", "the folder to write, which must be new or empty")
	names := flag.String("for", strings.Join(allTargets, ","), "the systems to build for")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("packaging takes only flags, and not %q", flag.Arg(0))
	}
	if err := run(*folder, *names); err != nil {
		log.Fatal(err)
	}
}

func run(folder, names string) error {
	targets, err := parseTargets(names)
	if err != nil {
		return err
	}
	if err := checkEmpty(folder); err != nil {
		return err
	}
	shared, err := sharedFiles()
	if err != nil {
		return err
	}
	var packages []file
	for _, t := range targets {
		log.Printf("building for %s/%s", t.os, t.arch)
		made, err := packagesFor(t, shared)
		if err != nil {
			return err
		}
		packages = append(packages, made...)
	}
	return save(folder, append(packages, checksums(packages)))
}

// packagesFor returns the files that a user of the target may download.
func packagesFor(t target, shared []file) ([]file, error) {
	b, err := compile(t)
	if err != nil {
		return nil, err
	}
	notices, err := thirdPartyNotices(t)
	if err != nil {
		return nil, err
	}
	documents := append([]file{notices}, shared...)
	packed, err := archive(b, documents)
	if err != nil || t.os != "linux" {
		return []file{packed}, err
	}
	deb, err := debianPackage(b, documents)
	return []file{packed, deb}, err
}

// checkEmpty keeps the files of two releases from lying under one list of checksums.
func checkEmpty(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if len(entries) > 0 {
		return fmt.Errorf("%s is not empty: remove it, or name another folder with -o", folder)
	}
	return nil
}

// checksums returns the list that "sha256sum -c" reads.
func checksums(files []file) file {
	var list bytes.Buffer
	for _, f := range files {
		fmt.Fprintf(&list, "%x  %s\n", sha256.Sum256(f.data), f.name)
	}
	return file{name: "SHA256SUMS", data: list.Bytes()}
}

func save(folder string, files []file) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, f := range files {
		path := filepath.Join(folder, f.name)
		if err := os.WriteFile(path, f.data, 0o666); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}
