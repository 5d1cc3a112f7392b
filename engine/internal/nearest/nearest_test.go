package nearest

import "testing"

func TestName(t *testing.T) {
	candidates := []string{"Velocity", "Sqrt", "Sin", "Sinh", "x", "θmax"}
	for name, want := range map[string]string{
		"velocty": "Velocity", "Sqtr": "Sqrt", "sin": "Sin", "X": "x", "θmx": "θmax", "y": "", "Viscosity": "", "Sqrt": "",
	} {
		if got := Name(name, candidates); got != want {
			t.Errorf("Name(%q) = %q, want %q", name, got, want)
		}
	}
}
