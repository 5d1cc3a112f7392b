package jupyter

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"strconv"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/kernels/jupyter/internal/zmtp"
)

// A connection is the content of a connection file.
type connection struct {
	Transport string  `json:"transport"`
	IP        string  `json:"ip"`
	Shell     int     `json:"shell_port"`
	Control   int     `json:"control_port"`
	Stdin     int     `json:"stdin_port"`
	IOPub     int     `json:"iopub_port"`
	Heartbeat int     `json:"hb_port"`
	Scheme    string  `json:"signature_scheme"`
	Key       *string `json:"key"`
}

func readConnection(path string) (connection, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return connection{}, err
	}
	return parseConnection(path, data)
}

func parseConnection(path string, data []byte) (connection, error) {
	var c connection
	text, err := engine.Decode(path, data)
	if err != nil {
		return c, err
	}
	if err := json.Unmarshal([]byte(text), &c); err != nil {
		return c, fmt.Errorf("%s is not a Jupyter connection file: %w", path, err)
	}
	c.Transport = cmp.Or(c.Transport, "tcp")
	switch {
	case c.Transport != "tcp" && c.Transport != "ipc":
		return c, fmt.Errorf(`%s: the transport is %q: use "tcp" or "ipc"`, path, c.Transport)
	case c.IP == "":
		return c, fmt.Errorf(`%s: "ip" is missing: give the address to listen on, such as "127.0.0.1"`, path)
	case c.Key == nil:
		return c, fmt.Errorf(`%s: "key" is missing: give the secret that signs messages`, path)
	case min(c.Shell, c.Control, c.Stdin, c.IOPub, c.Heartbeat) < 1:
		return c, fmt.Errorf("%s: shell_port, control_port, stdin_port, iopub_port and hb_port must all be given", path)
	}
	return c, nil
}

func (c connection) listen(port int) (*zmtp.Socket, error) {
	if c.Transport == "ipc" {
		path := fmt.Sprintf("%s-%d", c.IP, port)
		removeStale(path)
		return zmtp.Listen("unix", path)
	}
	network, ip := "tcp", c.IP
	if ip == "*" {
		ip = "0.0.0.0"
	}
	if net.ParseIP(ip).To4() != nil {
		network = "tcp4" // Else 0.0.0.0 would take in IPv6 too.
	}
	return zmtp.Listen(network, net.JoinHostPort(ip, strconv.Itoa(port)))
}

// removeStale removes the socket file that a killed kernel left behind.
func removeStale(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode()&os.ModeSocket == 0 {
		return
	}
	if conn, err := net.Dial("unix", path); err == nil {
		conn.Close()
		return
	}
	os.Remove(path)
}
