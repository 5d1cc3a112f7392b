package repl

import (
	"os"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine"
)

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestASavedScriptPrintsWhatThePromptDid(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "program.go", "#!/bin/alfven\r\npackage main\r\nimport . `fmt`\r\nvar n = 2 * m\r\nvar m = 3\r\n"+
		"func init() { Println(`init`) }\r\nfunc main() { defer Println(n); n++ }\r\n")
	writeFile(t, "parts.go", "const k = 1\nk\n//alfven:input\nconst k = 2\nk")
	for typed, want := range map[string]string{
		"const n = 1\nconst rm = 5\nn*rm\nconst n = 2\nn*rm\nconst rm = 7\nn*rm": "5 10 14",
		"for i := range 2 { defer fmt.Println(i) }\n9":                           "1 0 9",
		"min(1, 2)\nfunc min(a, b int) int { return 8 }\nmin(1, 2)":              "1 8",
		"math.Abs(-1)\nmath := 4\nmath":                                          "1 4",
		"func main() { fmt.Println(1) }\n2\nmain()":                              "1 2 1",
		"type T int\nT(1)\nfunc (T) String() string { return `t` }\nT(1)":        "1 t",
		"s := `\n//alfven:input\n`\nlen(s)\nif true {\n//alfven:input\n}":        "16",
		"x := 1 // a remark\n// another\nx\nx = y\nos.ReadFile(`none`)\nx":       "1 1",
		":load program.go\nn\n:load program.go\nn = 1\nn":                        "init 6 7 init 6 1",
		":load parts.go\n3\n:load parts.go":                                      "1 2 3 1 2",
	} {
		want = strings.ReplaceAll(want, " ", "\n") + "\n"
		atPrompt, stderr, _ := piped(t, typed+"\n:save! saved.go\n")
		loaded, _, _ := piped(t, ":load saved.go\n")
		if run := runFile(t, "saved.go"); atPrompt != want+"wrote saved.go\n" || loaded != want || run != want {
			t.Errorf("%q prints %q, loaded %q, run %q; want %q", typed, atPrompt, loaded, run, want)
		}
		if strings.Contains(stderr, "warning") {
			t.Errorf("%q: %s", typed, stderr)
		}
		source, _ := os.ReadFile("saved.go")
		var out strings.Builder
		if err := engine.NewSession(engine.Options{Stdout: &out}).Check("saved.go", string(source)); err != nil || out.Len() > 0 {
			t.Errorf("%q: the check gives %v and prints %q", typed, err, &out)
		}
	}
}

func TestASavedScriptGivesItsOwnLines(t *testing.T) {
	t.Chdir(t.TempDir())
	const start = "fmt.Println(1)\r\n  //alfven:input \r\n\r\nxs := []int{}\r\n//alfven:input\r\n"
	for end, want := range map[string][2]string{
		"\r\n xs[0]":                        {"1\n", "s.go:7:4: runtime error"},
		"\r\n ys[0]":                        {"", "s.go:7:2: undefined: ys"},
		"x := (":                            {"", "s.go:6:6: this ( is never closed"},
		"package main\nfunc main() { f() }": {"", "s.go:7:15: undefined: f"},
	} {
		writeFile(t, "s.go", start+end)
		if stdout, stderr, _ := piped(t, ":load s.go\n"); stdout != want[0] || !strings.HasPrefix(stderr, want[1]) {
			t.Errorf("%q gives %q and %q, want %q", end, stdout, stderr, want)
		}
	}
}

func TestSaveWarnsOfAnInputThatStoppedHalfway(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, stopped := range []string{"x = 2; panic(x)", "y := 2; os.Chdir(`none`)", "for { x++\n_ = 1 / (3 - x) }", "bump()"} {
		_, stderr, _ := piped(t, "x := 1; func bump() { x++; panic(x) }\n"+stopped+"\n7\n:save! s.go\n")
		if !strings.Contains(stderr, "warning: s.go may not give the same results: it leaves out In[2],") {
			t.Errorf("%q gives %q", stopped, stderr)
		}
		if got := runFile(t, "s.go"); got != "7\n" {
			t.Errorf("after %q the script prints %q", stopped, got)
		}
	}
}
