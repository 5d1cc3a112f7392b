package jupyter_test

import (
	"testing"
	"time"
)

func TestTheKernelStaysBusyWhileItAnswersOthers(t *testing.T) {
	s, c := start(t)
	id := c.submit("fmt.Println(); time.Sleep(time.Hour)")
	c.awaitText(id)
	other := s.connect(t, "second")
	owed := map[string]bool{}
	for _, channel := range []string{"shell", "control", "shell"} {
		question := other.send(channel, "kernel_info_request", object{})
		other.next(channel, question)
		owed[question] = true
	}
	c.send("control", "interrupt_request", object{})
	for running := true; len(owed) > 0; {
		select {
		case m := <-c.inbox["iopub"]:
			running = running && m.kind != "error"
			if m.content["execution_state"] != "idle" {
				continue
			}
			if running {
				t.Fatal("the kernel was idle while a cell ran")
			}
			delete(owed, m.parent)
		case <-time.After(patience):
			t.Fatalf("%d requests were never called idle", len(owed))
		}
	}
}

// The times are the kernel's own, so load can only widen the gap.
func TestAnErrorIsSentWellBeforeItsReply(t *testing.T) {
	_, c := start(t)
	id := c.submit("panic(1)")
	failure, reply := c.outputs(id)[0], c.next("shell", id)
	if lead := reply.date.Sub(failure.date); failure.kind != "error" || lead < 20*time.Millisecond {
		t.Errorf("%s came %v before the reply", failure.kind, lead)
	}
}
