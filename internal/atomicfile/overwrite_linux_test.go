package atomicfile_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/alfven-go/alfven/internal/atomicfile"
)

func TestHardLinksSurvive(t *testing.T) {
	path, twin := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "twin")
	must(t, os.WriteFile(path, []byte("old"), 0o666))
	must(t, os.Link(path, twin))
	for _, content := range []string{"a longer text", "short", "", "x"} {
		must(t, atomicfile.WriteBytes(path, []byte(content)))
		wantAlone(t, path, content)
		wantAlone(t, twin, content)
	}
	failure := errors.New("encoder")
	if err := atomicfile.Write(path, func(io.Writer) error { return failure }); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	wantAlone(t, twin, "x")
}

func TestLinkToAnOpenFileAddsToIt(t *testing.T) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer log.Close()
	stdout := os.Stdout
	os.Stdout = log
	defer func() { os.Stdout = stdout }()
	want := ""
	for _, target := range []string{"/dev/stdout", "/proc/self/fd/1", fmt.Sprint("/dev/fd/", log.Fd())} {
		link := filepath.Join(t.TempDir(), "b.csv")
		must(t, os.Symlink(target, link))
		must(t, atomicfile.Check(link))
		must(t, atomicfile.WriteBytes(link, []byte(target)))
		if atomicfile.Make(link, func(string) error { return nil }) == nil {
			t.Errorf("%s was taken for an ordinary file", target)
		}
		want += target
		wantAlone(t, log.Name(), want)
	}
}

func TestOwnerSurvives(t *testing.T) {
	const owner, colleague = 61001, 61002
	folder := t.TempDir()
	t.Chdir(folder)
	must(t, os.Chmod(".", 0o777|os.ModeSticky))
	must(t, os.WriteFile("a", nil, 0o666))
	must(t, os.Chmod("a", 0o666))
	if os.Chown("a", owner, owner) != nil {
		t.Skip("only root can give a file away")
	}
	for writer, reason := range map[int]string{0: "", colleague: "has another owner or group"} {
		content := fmt.Sprint("by ", writer)
		runtime.LockOSThread()
		must(t, syscall.Setfsuid(writer)) // It holds for this thread alone.
		got, err := atomicfile.Irreplaceable("a"), atomicfile.WriteBytes("a", []byte(content))
		must(t, syscall.Setfsuid(0))
		runtime.UnlockOSThread()
		must(t, err)
		wantAlone(t, "a", content)
		info, err := os.Stat("a")
		must(t, err)
		if stat := info.Sys().(*syscall.Stat_t); stat.Uid != owner || stat.Gid != owner || got != reason {
			t.Errorf("%s: it belongs to %d:%d, and the reason is %q", content, stat.Uid, stat.Gid, got)
		}
	}
}

// The child has mounts of its own, as a container does.
func TestFileThatIsMountedByItself(t *testing.T) {
	const variable = "ATOMICFILE_TEST_OUTSIDE"
	if outside := os.Getenv(variable); outside != "" {
		if err := syscall.Mount(outside, "in side", "", syscall.MS_BIND, ""); err != nil {
			t.Skip(err)
		}
		must(t, atomicfile.WriteBytes("in side", []byte("new")))
		wantAlone(t, outside, "new")
		wantAlone(t, "in side", "new")
		if reason := atomicfile.Irreplaceable("in side"); !strings.Contains(reason, "mounted") {
			t.Errorf("the reason is %q", reason)
		}
		return
	}
	program, err := os.Executable()
	must(t, err)
	outside := filepath.Join(t.TempDir(), "a")
	t.Chdir(t.TempDir())
	must(t, errors.Join(os.WriteFile(outside, []byte("older"), 0o666), os.WriteFile("in side", nil, 0o666)))
	child := exec.Command(program, "-test.v", "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+outside)
	child.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS}
	out, err := child.CombinedOutput()
	if child.ProcessState == nil || strings.Contains(string(out), "--- SKIP") {
		t.Skipf("only root can mount: %v %s", err, out)
	}
	if err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
