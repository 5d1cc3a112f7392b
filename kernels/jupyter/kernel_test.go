package jupyter_test

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alfven-go/alfven/internal/testenv"
	"github.com/alfven-go/alfven/kernels/jupyter"
)

func TestOutputs(t *testing.T) {
	testenv.SeparateStreams(t)
	_, c := start(t)
	c.want(`fmt.Println("hello")`, "stdout hello\n")
	c.want(`fmt.Print("a"); fmt.Fprint(os.Stderr, "b"); 6*7`, "stdout a|stderr b|execute_result 42")
	c.want(`host.Warnf("doubt")`, "stderr warning: doubt\n")
	c.want(`host.Show(host.Markdown("*a*"))`, "display_data *a*")
	id := c.send("shell", "execute_request", object{"code": `fmt.Println(1); 2`, "silent": true, "user_expressions": object{"a": "1+2"}})
	reply := c.next("shell", id).content
	if got := fmt.Sprint(reply["execution_count"], reply["user_expressions"], c.outputs(id)); got != "4 map[a:map[data:map[text/plain:3] metadata:map[] status:ok]] []" {
		t.Errorf("a silent cell gave %s", got)
	}
}

func TestAFieldIsShownAsAPicture(t *testing.T) {
	_, c := start(t)
	outputs := c.outputs(c.submit(`field.New(grid.New(grid.Interval(0, 1, 5), grid.Interval(0, 1, 5)), 2)`))
	if picture, _ := outputs[0].content["data"].(object)["image/png"].(string); !strings.HasPrefix(picture, "iVBOR") {
		t.Errorf("got %v", outputs)
	}
}

func TestAFailedCellCanBeRunAgain(t *testing.T) {
	_, c := start(t)
	c.want("\nf := g", "Error In[1]:2:6: undefined: g")
	c.want("func g() int { return 7 }", "")
	c.want("f := g", "")
	c.want("f()", "execute_result 7")
}

func TestAFailureAbortsWhatIsQueued(t *testing.T) {
	_, c := start(t)
	for stop, want := range map[bool]string{true: "error aborted aborted", false: "error ok ok"} {
		gate := c.submit("var line string; fmt.Scan(&line)") // It holds the queue until all have been sent.
		var ids, got []string
		for _, code := range []string{"panic(1)", "1", "2"} {
			ids = append(ids, c.send("shell", "execute_request", object{"code": code, "stop_on_error": stop}))
		}
		c.next("stdin", gate)
		c.send("stdin", "input_reply", object{"value": "go"})
		for _, id := range ids {
			got = append(got, c.next("shell", id).content["status"].(string))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("stop_on_error %t: got %v", stop, got)
		}
		c.want("3", "execute_result 3")
	}
}

func TestAnInterruptKeepsVariables(t *testing.T) {
	_, c := start(t)
	c.request("control", "interrupt_request", object{})
	c.want("x := 6; f := func() int { return 7 * x }", "")
	for _, code := range []string{"for { fmt.Println(1) }", "fmt.Println(); for {}", "fmt.Println(); time.Sleep(time.Hour)", "fmt.Println(); fmt.Scan(&x)"} {
		id := c.submit(code)
		c.awaitText(id)
		c.request("control", "interrupt_request", object{})
		if reply := c.next("shell", id).content; reply["ename"] != "Interrupted" {
			t.Errorf("%s: got %v", code, reply)
		}
		c.want("f()", "execute_result 42")
	}
}

func TestInput(t *testing.T) {
	_, c := start(t)
	id := c.submit("var n int\nfmt.Scan(&n)\n2 * n")
	if m := c.next("stdin", id); m.kind != "input_request" {
		t.Fatalf("got %v", m)
	}
	c.send("stdin", "input_reply", object{"value": "21"})
	if got := summary(c.outputs(id)); got != "execute_result 42" {
		t.Errorf("got %q", got)
	}
	id = c.send("shell", "execute_request", object{"code": "_, err := fmt.Scan(&n); fmt.Print(err)", "allow_stdin": false})
	if got := summary(c.outputs(id)); !strings.Contains(got, "no one to ask") {
		t.Errorf("got %q", got)
	}
}

func TestOffsetsCountCodePoints(t *testing.T) {
	_, c := start(t)
	reply := c.request("shell", "complete_request", object{"code": "𝐚 := math.Sq + 1", "cursor_pos": 12})
	if !slices.Contains(reply["matches"].([]any), "Sqrt") || reply["cursor_start"] != 10.0 || reply["cursor_end"] != 12.0 {
		t.Errorf("got %v", reply)
	}
	reply = c.request("shell", "inspect_request", object{"code": "𝐚𝐚𝐚 := grid.Interval", "cursor_pos": 14})
	if text := fmt.Sprint(reply["data"]); !strings.Contains(text, "hi float64, n int") || !strings.Contains(text, "evenly spaced") {
		t.Errorf("got %v", reply)
	}
}

func TestHistory(t *testing.T) {
	_, c := start(t)
	for _, code := range []string{"1*2", "3", "1*2"} {
		c.submit(code)
	}
	for want, query := range map[string]object{
		"[[1 3 [1*2 2]]]":       {"hist_access_type": "tail", "n": 1, "output": true},
		"[[1 2 3]]":             {"hist_access_type": "range", "start": 2, "stop": 3},
		"[[1 1 1*2] [1 3 1*2]]": {"hist_access_type": "search", "pattern": "1?*", "n": nil},
		"[[1 2 3] [1 3 1*2]]":   {"hist_access_type": "search", "pattern": "*", "unique": true},
	} {
		if got := fmt.Sprint(c.request("shell", "history_request", query)["history"]); got != want {
			t.Errorf("%v: got %s, want %s", query, got, want)
		}
	}
}

func TestAClientReconnectsWhileACellSleeps(t *testing.T) {
	s, c := start(t)
	id := c.submit("fmt.Println(); time.Sleep(time.Hour)")
	c.awaitText(id)
	c.close()
	c = s.connect(t, "first")
	c.awaitOutput()
	c.request("control", "interrupt_request", object{})
	if reply := c.next("shell", id).content; reply["ename"] != "Interrupted" {
		t.Errorf("got %v", reply)
	}
	c.want("1", "execute_result 1")
}

func TestBadMessagesRunNothing(t *testing.T) {
	_, c := start(t)
	c.want("x := 0", "")
	_, good := encode(key, "execute_request", object{"code": "x++"})
	_, forged := encode("another key", "execute_request", object{"code": "x += 10"})
	unsigned := slices.Clone(forged)
	unsigned[1] = nil
	notJSON := [][]byte{[]byte("{"), nil, nil, nil}
	for _, frames := range [][][]byte{good, good, forged, unsigned, good[:4], {nil}, append([][]byte{good[0], sign(key, notJSON)}, notJSON...)} {
		c.sendFrames("shell", frames)
	}
	for kind, content := range map[string]any{"execute_request": object{"code": 1}, "complete_request": []int{}, "unknown_request": nil} {
		if reply := c.request("shell", kind, content); reply["status"] != "error" {
			t.Errorf("%s: got %v", kind, reply)
		}
	}
	c.want("x", "execute_result 1")
}

func TestBadPeersHoldUpNoOne(t *testing.T) {
	s, _ := start(t)
	greeting := "\xff\x00\x00\x00\x00\x00\x00\x00\x00\x7f\x03\x00NULL" + strings.Repeat("\x00", 48)
	ready := greeting + "\x04\x06\x05READY"
	for _, address := range s.addresses {
		for sent, dropped := range map[string]bool{
			"": false, greeting: false, ready + "\x01\x09half": false,
			strings.Repeat("not a greeting. ", 4):          true,
			greeting + "\x04\x08\x05READY\xffx":            true,
			ready + "\x02\x7f\xff\xff\xff\xff\xff\xff\xff": true,
			ready + strings.Repeat("\x01\x00", 2000):       true,
		} {
			conn := must(net.Dial("tcp", address))
			defer conn.Close()
			must(io.WriteString(conn, sent))
			if dropped && conn.SetDeadline(time.Now().Add(5*time.Second)) == nil {
				if _, err := io.ReadAll(conn); os.IsTimeout(err) {
					t.Errorf("still connected after %q", sent)
				}
			}
		}
	}
	c := s.connect(t, "second")
	c.awaitOutput()
	c.want("1", "execute_result 1")
}

func TestShutdownStopsARunningCell(t *testing.T) {
	s, c := start(t)
	c.awaitText(c.submit("fmt.Println(); for {}"))
	if reply := c.request("control", "shutdown_request", object{"restart": true}); reply["restart"] != true {
		t.Errorf("got %v", reply)
	}
	if err := <-s.done; err != nil {
		t.Error(err)
	}
}

func TestBadConnectionFiles(t *testing.T) {
	busy := must(net.Listen("tcp", "127.0.0.1:0"))
	defer busy.Close()
	port := busy.Addr().(*net.TCPAddr).Port
	for want, change := range map[string]object{
		`"key" is missing`: {"key": nil}, "must all be given": {"hb_port": 0}, "use hmac-sha256": {"signature_scheme": "none"},
		`use "tcp"`: {"transport": "udp"}, `"ip" is missing`: {"ip": ""}, "bind": {},
	} {
		file := object{"ip": "127.0.0.1", "key": key, "shell_port": port, "control_port": port, "stdin_port": port, "iopub_port": port, "hb_port": port}
		maps.Copy(file, change)
		if err := jupyter.Serve(t.Context(), writeJSON(t, file), jupyter.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInstallOutlivesATemporaryProgram(t *testing.T) {
	root := t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", filepath.Join(root, "data"))
	t.Setenv("VIRTUAL_ENV", filepath.Join(root, "env"))
	for data, where := range map[string]jupyter.Location{
		"data": {}, "env/share/jupyter": {SysPrefix: true}, "p/share/jupyter": {Prefix: filepath.Join(root, "p")},
	} {
		program := writeJSON(t, "program")
		folder := must(jupyter.Install(where, program))
		os.Remove(program)
		var spec struct{ Argv []string }
		if err := json.Unmarshal(must(os.ReadFile(filepath.Join(root, data, "kernels/alfven/kernel.json"))), &spec); err != nil {
			t.Fatal(err)
		}
		if got := string(must(os.ReadFile(spec.Argv[0]))); got != `"program"` {
			t.Errorf("the spec runs %q", got)
		}
		must(jupyter.Uninstall(where))
		if _, err := os.Stat(folder); err == nil {
			t.Errorf("%s is still there", folder)
		}
		if _, err := jupyter.Uninstall(where); err == nil {
			t.Error("it was removed twice")
		}
	}
}
