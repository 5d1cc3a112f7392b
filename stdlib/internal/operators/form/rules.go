package form

import (
	"slices"

	"github.com/alfven-go/alfven/stdlib/host"
)

// A rule is one way to make an operator.
type rule interface {
	// apply returns the operator's result for v. It must not change v.
	apply(x expander, v vector) vector
	transpose() rule
}

// A vector is a symbolic field: a sum for each component.
type vector []sum

func (v vector) each(f func(sum) sum) vector {
	result := make(vector, len(v))
	for c, s := range v {
		result[c] = f(s)
	}
	return result
}

func (v vector) isZero() bool {
	return !slices.ContainsFunc(v, func(s sum) bool { return len(s) > 0 })
}

// dataName returns the name of some data that v is made of, or "".
func (v vector) dataName() string {
	for _, m := range slices.Concat(v...) {
		if m.operand.Data != nil {
			return m.operand.Data.Name
		}
	}
	return ""
}

type zeroRule struct{}

func (zeroRule) apply(_ expander, v vector) vector { return make(vector, len(v)) }
func (r zeroRule) transpose() rule                 { return r }

type lineRule struct {
	axis int
	line *Line
}

func (r lineRule) apply(x expander, v vector) vector {
	return v.each(func(s sum) sum { return x.along(r.axis, r.line, s) })
}

func (r lineRule) transpose() rule { return lineRule{r.axis, r.line.Transpose()} }

type factorRule struct{ coef *Coefficient }

func (r factorRule) apply(_ expander, v vector) vector {
	return v.each(func(s sum) sum { return s.times(r.coef) })
}

func (r factorRule) transpose() rule { return r }

type matrixRule struct {
	out, in int
	entries []Entry
}

func (r matrixRule) apply(_ expander, v vector) vector {
	result := make(vector, r.out)
	if len(v) != r.in {
		if name := v.dataName(); name != "" {
			panic(host.Misusef("%s has %d components, but the operator after it takes %d", name, len(v), r.in))
		}
		if v.isZero() { // It may stand for data that is left out.
			return result
		}
		panic(host.Misusef("the operator is for %d components, but the field has %d", r.in, len(v)))
	}
	for _, e := range r.entries {
		result[e.To] = result[e.To].plus(v[e.From].times(e.Coef))
	}
	return result
}

func (r matrixRule) transpose() rule {
	t := matrixRule{out: r.in, in: r.out}
	for _, e := range r.entries {
		t.entries = append(t.entries, Entry{To: e.From, From: e.To, Coef: e.Coef})
	}
	return t
}

type onlyRule struct{ component int }

func (r onlyRule) apply(_ expander, v vector) vector {
	result := make(vector, len(v))
	if r.component < len(v) {
		result[r.component] = v[r.component]
	} else if !v.isZero() {
		panic(host.Misusef("the operator has a term for component %d, but the field's last is %d", r.component, len(v)-1))
	}
	return result
}

func (r onlyRule) transpose() rule { return r }

type byComponentRule struct {
	scalar *Operator
	vector [3]*Operator
}

func (r byComponentRule) apply(x expander, v vector) vector {
	if len(v)%3 != 0 {
		return x.apply(r.scalar, v)
	}
	result := make(vector, len(v))
	for c, s := range v {
		result[c] = x.apply(r.vector[c%3], vector{s})[0]
	}
	return result
}

func (r byComponentRule) transpose() rule {
	t := byComponentRule{scalar: r.scalar.Transpose()}
	for c, o := range r.vector {
		t.vector[c] = o.Transpose()
	}
	return t
}

type byOperandRule struct{ onFields, onCoefficients *Operator }

func (r byOperandRule) apply(x expander, v vector) vector {
	if x.onCoefficients {
		return x.apply(r.onCoefficients, v)
	}
	return x.apply(r.onFields, v)
}

func (r byOperandRule) transpose() rule {
	return byOperandRule{r.onFields.Transpose(), r.onCoefficients.Transpose()}
}

type onVectorsRule struct{ of *Operator }

func (r onVectorsRule) apply(x expander, v vector) (result vector) {
	if len(v)%3 != 0 {
		return make(vector, len(v))
	}
	for one := range slices.Chunk(v, 3) {
		result = append(result, x.apply(r.of, slices.Clone(one))...)
	}
	return result
}

func (r onVectorsRule) transpose() rule { return onVectorsRule{r.of.Transpose()} }

type sourceRule struct{ data *Data }

func (r sourceRule) apply(x expander, _ vector) vector {
	result := make(vector, r.data.Source.Signature().Components)
	if !x.withoutData {
		for c := range result {
			result[c] = x.leaf(r.data, c)
		}
	}
	return result
}

func (sourceRule) transpose() rule { return zeroRule{} }

type sumRule struct{ a, b *Operator }

func (r sumRule) apply(x expander, v vector) vector {
	a, b := x.apply(r.a, v), x.apply(r.b, v)
	if len(a) != len(b) {
		return r.mismatch(a, b)
	}
	result := make(vector, len(a))
	for c := range result {
		result[c] = a[c].plus(b[c])
	}
	return result
}

// mismatch handles summands of different lengths. Data that is left out may have any.
func (r sumRule) mismatch(a, b vector) vector {
	if r.a.pureData && a.isZero() {
		return b
	}
	if r.b.pureData && b.isZero() {
		return a
	}
	if b.dataName() == "" {
		a, b = b, a
	}
	if name := b.dataName(); name != "" {
		panic(host.Misusef("%s has %d components, but the field has %d", name, len(b), len(a)))
	}
	panic(host.Misusef("cannot add an operator that gives %d components to one that gives %d", len(b), len(a)))
}

func (r sumRule) transpose() rule { return sumRule{r.a.Transpose(), r.b.Transpose()} }

type productRule struct{ outer, inner *Operator }

func (r productRule) apply(x expander, v vector) vector { return x.apply(r.outer, x.apply(r.inner, v)) }
func (r productRule) transpose() rule                   { return productRule{r.inner.Transpose(), r.outer.Transpose()} }

type linearRule struct{ of *Operator }

func (r linearRule) apply(x expander, v vector) vector {
	x.withoutData = true
	return x.apply(r.of, v)
}

func (r linearRule) transpose() rule { return r.of.Transpose().rule }

type approximatedRule struct{ exact, approximation *Operator }

func (r approximatedRule) apply(x expander, v vector) vector {
	if x.approximating {
		return x.apply(r.approximation, v)
	}
	return x.apply(r.exact, v)
}

func (r approximatedRule) transpose() rule {
	return approximatedRule{r.exact.Transpose(), r.approximation.Transpose()}
}

type approximationRule struct{ of *Operator }

func (r approximationRule) apply(x expander, v vector) vector {
	x.approximating = true
	return x.apply(r.of, v)
}

func (r approximationRule) transpose() rule { return approximationRule{r.of.Transpose()} }
