package step

import (
	"fmt"

	"github.com/alfven-go/alfven/stdlib/internal/checkpoint"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
	"github.com/alfven-go/alfven/stdlib/internal/solvers/linear"
	"github.com/alfven-go/alfven/stdlib/solve"
)

// This file copies the state of a run's parts to and from a checkpoint. Whatever
// a part carries from one step to the next, and that decides later steps, belongs here.

// progress returns the state of the parts that choose steps.
func (r *runner) progress() checkpoint.Progress {
	p := checkpoint.Progress{
		Steps:    r.count.steps,
		Rejected: r.count.rejected,
		Dt:       r.count.dt,
		Growth:   r.growth.constant,
		Rate:     r.steadiness.rate,
		Slowing:  r.steadiness.slowing,
		Choice:   r.choiceState(),
	}
	if r.controller != nil {
		p.Proposed = r.controller.proposed
		p.Solvable = r.controller.solvable
		p.Accounts = r.controller.ledger
		p.Ripple = r.estimator.ripple
		p.Coast = r.controller.coast.Coast
		p.Survival = r.estimator.survival.last
	}
	if r.stability != nil {
		p.Radius = r.stability.measured.radius
		p.Bound = r.stability.measured.bound
	}
	return p
}

// restoreProgress is the inverse of progress.
func (r *runner) restoreProgress(p checkpoint.Progress) {
	r.count = stepCount{steps: p.Steps, rejected: p.Rejected, dt: p.Dt}
	r.growth.constant = p.Growth
	if r.options.Steady > 0 {
		r.steadiness = steadiness{rate: p.Rate, slowing: p.Slowing}
	}
	if r.controller != nil {
		r.controller.proposed = p.Proposed
		r.controller.solvable = p.Solvable
		r.restoreLedger(p)
		r.estimator.ripple = p.Ripple
		r.controller.coast.Coast = p.Coast
		r.estimator.survival.last = p.Survival
	}
	if r.stability != nil {
		r.stability.measured = spectralRadius{radius: p.Radius, bound: p.Bound}
	}
}

// restoreLedger restores the accounts. A file that has one for the whole field gives it to each component.
func (r *runner) restoreLedger(p checkpoint.Progress) {
	ledger := r.controller.ledger
	if len(p.Accounts) == len(ledger) {
		copy(ledger, p.Accounts)
		return
	}
	whole := checkpoint.Account{Excess: p.Excess, Allowed: p.Allowed, Variation: r.stepper.norm(r.stepper.now())}
	if r.options.Accuracy > 0 {
		whole.Allowed = r.options.Accuracy * whole.Variation * float64(p.Steps)
	}
	for c := range ledger {
		ledger[c] = whole
	}
}

// choiceState returns the state of the choice among methods.
func (r *runner) choiceState() checkpoint.Choice {
	c := r.chooser
	if c == nil {
		return checkpoint.Choice{}
	}
	state := checkpoint.Choice{Method: c.current.method.String(), Next: c.next.method.String()}
	state.Spent, state.Saved, state.Regret = c.spent, c.saved, c.regret
	for i, m := range c.candidates() {
		state.Candidates[i].Price = m.price
		if m.stability != nil {
			state.Candidates[i].Radius = m.stability.measured.radius
			state.Candidates[i].Bound = m.stability.measured.bound
		}
	}
	return state
}

// restoreChoice is the inverse of choiceState.
func (r *runner) restoreChoice(state checkpoint.Choice) error {
	c := r.chooser
	if c == nil {
		return nil
	}
	splits := false
	if ark := ARK4.String(); state.Method == ark || state.Next == ark || state.Candidates[1] != (checkpoint.Candidate{}) {
		var err error
		if splits, err = c.split(r.stepper.now().time); err != nil {
			return err
		}
	}
	named := map[string]*candidate{}
	for i, m := range c.candidates() {
		m.price = state.Candidates[i].Price
		if m.stability != nil {
			m.stability.measured = spectralRadius{radius: state.Candidates[i].Radius, bound: state.Candidates[i].Bound}
		}
		if m != &c.semiImplicit || splits {
			named[m.method.String()] = m
		}
	}
	if named[state.Method] == nil || named[state.Next] == nil {
		return fmt.Errorf("it is damaged: Auto cannot have chosen %q and %q", state.Method, state.Next)
	}
	c.next = named[state.Method]
	err := r.followChoice()
	c.next, c.spent, c.saved, c.regret = named[state.Next], state.Spent, state.Saved, state.Regret
	return err
}

// solverState returns the state of the choice among linear solvers.
func (r *runner) solverState() checkpoint.Solver {
	state := checkpoint.Solver{Asked: r.options.Solver.String(), Chosen: solve.Auto.String(), Iterations: r.iterations()}
	solver := r.stepper.solver
	if solver != nil {
		state.Chosen = solve.Solver(solver.Choice.Kind).String()
		state.Gamma = solver.Choice.Gamma
		state.Regret = solver.Choice.Regret
	}
	return state
}

// restoreSolver is the inverse of solverState. The saved choice is dropped if the
// user asks for another solver, and under MPI, which has only one.
func (r *runner) restoreSolver(saved checkpoint.Solver) {
	solver := r.stepper.solver
	r.earlierIterations = saved.Iterations
	if solver == nil {
		return
	}
	solver.Iterations = 0
	if saved.Asked != r.options.Solver.String() || agree.Shared() {
		return
	}
	for kind := linear.Auto; kind <= linear.Band; kind++ {
		if solve.Solver(kind).String() == saved.Chosen {
			solver.Choice = linear.Choice{Gamma: saved.Gamma, Kind: kind, Regret: saved.Regret}
			r.stepper.lastSolver = kind
		}
	}
}

// resume goes on from a checkpoint of this run's problem.
func (r *runner) resume(f *checkpoint.File) (err error) {
	if err := r.checkpointer.load(f); err != nil {
		return r.checkpointer.refusal(err)
	}
	if err := r.restoreMemories(f.Memories); err != nil {
		return r.checkpointer.refusal(err)
	}
	if err := r.restoreChoice(f.Progress.Choice); err != nil {
		return r.checkpointer.refusal(err)
	}
	r.restoreProgress(f.Progress)
	r.restoreSolver(f.Solver)
	r.resumed = true
	r.task.Warnf("resuming from the checkpoint %s, at t = %.6g after %d steps",
		r.options.Checkpoint, r.stepper.now().time, r.count.steps)
	if r.count.steps > 0 { // The run that wrote the file may have stopped there.
		r.stopped, err = r.shouldStop(r.stepper.now(), r.count.steps)
	}
	return err
}

// commit notes that the current state is a whole step, to which an interruption falls back.
func (r *runner) commit() error {
	r.committed = r.count
	if r.checkpointer == nil {
		return nil
	}
	return r.checkpointer.record(r.progress(), r.solverState())
}

// save writes the last whole step, if the run has a checkpoint.
func (r *runner) save() error {
	if r.checkpointer == nil {
		return nil
	}
	return r.checkpointer.save()
}

// saveIfInterrupted, when deferred, saves a run that an interruption ends with a
// panic, as an interpreter does from inside a script's function. Under MPI it
// cannot, since the other processes may not join in.
func (r *runner) saveIfInterrupted() {
	if !r.checkpointer.unsaved || agree.Shared() || !r.task.InterruptedHere() {
		return
	}
	if err := r.checkpointer.write(); err != nil {
		r.task.Warnf("%v", err)
	}
}
