package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

// The archives for Linux are tried with tar and dpkg by .ci/checks/packages.
func TestWindowsGetsAZipWithOneFolder(t *testing.T) {
	b := build{target{"windows", "arm64"}, file{"alfven.exe", []byte("program"), true}, "v1.2.0", time.Date(2026, 1, 2, 3, 4, 6, 0, time.UTC)}
	packed, err := archive(b, []file{{name: "docs/method.md", data: []byte("manual")}})
	if err != nil || packed.name != "alfven-v1.2.0-windows-arm64.zip" {
		t.Fatal(packed.name, err)
	}
	unpacked, err := zip.NewReader(bytes.NewReader(packed.data), int64(len(packed.data)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"alfven.exe": "program", "docs/method.md": "manual"} {
		if got, err := fs.ReadFile(unpacked, "alfven-v1.2.0-windows-arm64/"+name); string(got) != want {
			t.Errorf("%s holds %q: %v", name, got, err)
		}
	}
}

// By deb-version(7), only a tilde sorts ahead of the end of a version, and a hyphen would begin a Debian revision.
func TestDebianVersions(t *testing.T) {
	for version, want := range map[string]string{
		"v1.2.0":                               "1.2.0",
		"v1.2.0-rc.1":                          "1.2.0~rc.1",
		"v1.2.1-0.20260102030405-0123456789ab": "1.2.1~0.20260102030405~0123456789ab",
	} {
		if got := debianVersion(version); got != want {
			t.Errorf("%s gives %s, want %s", version, got, want)
		}
	}
}

func TestLicencesAreFoundOrMissed(t *testing.T) {
	module := fstest.MapFS{"COPYING": {}, "LICENSE-SIL": {}, "licenses/ftl.txt": {}, "main.go": {}, "testdata/LICENSE": {}}
	files, err := licences(module)
	var names []string
	for _, f := range files {
		names = append(names, f.name)
	}
	if got := strings.Join(names, " "); err != nil || got != "COPYING LICENSE-SIL licenses/ftl.txt" {
		t.Error(got, err)
	}
	if _, err := licences(fstest.MapFS{"main.go": {}}); err == nil {
		t.Error("a module with no licence passed")
	}
}

func TestBadRequestsAreRefusedBeforeAnyBuild(t *testing.T) {
	used := t.TempDir()
	if err := os.WriteFile(filepath.Join(used, "SHA256SUMS"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ folder, targets, want string }{
		{t.TempDir(), "linux/amd64,mac/arm64", `no release for "mac/arm64"`},
		{used, "linux/amd64", "is not empty"},
		{t.TempDir(), "linux/amd64", "from the root of a clone"},
	} {
		if err := run(c.folder, c.targets); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
