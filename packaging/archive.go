package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"time"
)

// archive packs the program and its documents in one folder: as .zip for Windows, and as .tar.gz elsewhere.
func archive(b build, documents []file) (file, error) {
	folder := fmt.Sprintf("alfven-%s-%s-%s", b.version, b.os, b.arch)
	files := inFolder(folder, append([]file{b.program}, documents...)...)
	pack, extension := tarGz, ".tar.gz"
	if b.os == "windows" {
		pack, extension = zipped, ".zip"
	}
	data, err := pack(files, b.time)
	return file{name: folder + extension, data: data}, err
}

// tarGz puts an entry for each folder ahead of its first file, as dpkg requires. Root owns them all.
func tarGz(files []file, modified time.Time) ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	w := tar.NewWriter(compressor)
	header := func(name string, kind byte, mode int64, size int) error {
		// Extended headers are the default for long names, and dpkg refuses those.
		return w.WriteHeader(&tar.Header{
			Format: tar.FormatGNU, Name: name, Typeflag: kind, Mode: mode, Size: int64(size), ModTime: modified, Uname: "root", Gname: "root",
		})
	}
	listed := map[string]bool{}
	for _, f := range files {
		for _, folder := range foldersOf(f.name) {
			if listed[folder] {
				continue
			}
			listed[folder] = true
			if err := header(folder, tar.TypeDir, 0o755, 0); err != nil {
				return nil, err
			}
		}
		if err := header(f.name, tar.TypeReg, int64(f.mode()), len(f.data)); err != nil {
			return nil, err
		}
		if _, err := w.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(w.Close(), compressor.Close())
	return packed.Bytes(), err
}

// foldersOf returns "a/" and "a/b/" for "a/b/c".
func foldersOf(name string) []string {
	var folders []string
	for i, c := range name {
		if c == '/' {
			folders = append(folders, name[:i+1])
		}
	}
	return folders
}

func zipped(files []file, modified time.Time) ([]byte, error) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, f := range files {
		header := zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: modified}
		header.SetMode(f.mode())
		entry, err := w.CreateHeader(&header)
		if err != nil {
			return nil, err
		}
		if _, err := entry.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return packed.Bytes(), err
}
