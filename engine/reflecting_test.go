package engine_test

import "testing"

func TestAValueMeetsAnEarlierHelperThatReflects(t *testing.T) {
	u := newUser(t)
	u.run("func name(x any) string { return reflect.TypeOf(x).Name() }", "type tesla float64")
	u.expect("name(tesla(1))", `"tesla"`)
}

func TestEncodersFindAMethodFromALaterInput(t *testing.T) {
	u := newUser(t)
	u.run("type order int; type run struct{ Orders []order }",
		"func encode() string { data, _ := json.Marshal(run{[]order{4}}); return string(data) }")
	u.expect("encode()", `"{\"Orders\":[4]}"`)
	u.run(`func (order) MarshalText() ([]byte, error) { return []byte("fourth"), nil }`)
	u.expect("encode()", `"{\"Orders\":[\"fourth\"]}"`)
}

// Package gob keeps one list of names for the whole process.
func TestTwoSessionsRegisterOneNameWithGob(t *testing.T) {
	for _, field := range []string{"int", "float64"} {
		u := newUser(t)
		u.run("type probe struct{ X " + field + " }; gob.Register(probe{}); gob.Register(probe{})")
		u.run("var b bytes.Buffer; var back []any")
		u.run("gob.NewEncoder(&b).Encode([]any{probe{3}}); gob.NewDecoder(&b).Decode(&back)")
		u.expect("back[0].(probe).X", "3")
	}
}
