package step

import "github.com/alfven-go/alfven/stdlib/internal/parallel/vector"

// classicalStep is an attempt by RK4 that stores no slopes. Each stage is one pass over the grid:
//
//	Y₂ = v + ½Δt F(v),   Y₃ = v + ½Δt F(Y₂),   Y₄ = v + Δt F(Y₃),
//	vⁿ⁺¹ = Y₄ + ⅓(Y₂ − v + 2Y₃ − 2Y₄) + ⅙Δt F(Y₄).
//
// The bracket is exactly zero for a field that does not change, so rounding lets no guide field drift.
func (s *stepper) classicalStep(dt float64) error {
	m, v := s.explicit.matrix, s.now().values()
	y2, y3, y4 := s.scratch, s.result.values(), s.explicit.slopes[0]
	stages := [...][]float64{v, y2, y3, y4}
	for i, share := range [...]float64{0.5, 0.5, 1} {
		if err := s.setStage(s.explicit, s.stageTime(i, dt), stages[i]); err != nil {
			return err
		}
		m.Fused(stages[i+1], share*dt, stages[i], 0, 1, v)
		m.AddForcing(stages[i+1], share*dt)
	}
	bracket := y2
	s.work.Combine(bracket, vector.Times(1, y2), vector.Times(-1, v), vector.Times(2, y3), vector.Times(-2, y4))
	if err := s.setStage(s.explicit, s.result.time, y4); err != nil {
		return err
	}
	m.Fused(s.result.values(), dt/6, y4, 1, 1.0/3, bracket)
	m.AddForcing(s.result.values(), dt/6)
	return nil
}
