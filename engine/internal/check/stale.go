package check

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// A lag is something that stays on an old definition.
type lag struct {
	holder   *record
	part     holding // of the holder, if that is a variable
	old, now *record
	reason   string // why it cannot follow, if that is not plain
}

// warnOfLags warns of all that the unit's definitions leave behind. An input that has
// been run before gets no such warning, since those after it will probably be run again too.
// If they are not, [Unit.warnOfLagsInUse] speaks up.
func (u *Unit) warnOfLags(source string) {
	e, digest := u.env, sha256.Sum256([]byte(fingerprint(source)))
	if e.inputs[digest] {
		return
	}
	set(&u.undo, e.inputs, digest, true)
	fresh := map[*record]bool{}
	for _, step := range u.Steps {
		for _, d := range step.Defines {
			if d.record.replaced != nil || d.record.owner != nil {
				fresh[d.record] = true
			}
		}
	}
	if len(fresh) == 0 {
		return
	}
	var lags []lag
	for _, r := range e.current {
		lags = append(lags, e.lagsOf(r)...)
	}
	u.report(slices.DeleteFunc(lags, func(l lag) bool { return !fresh[l.now] }), token.NoPos)
}

// warnOfLagsInUse warns of the lags that a statement can reach.
func (u *Unit) warnOfLagsInUse(statement ast.Node, c *code) {
	e := u.env
	if !e.redefined {
		return
	}
	var lags []lag
	seen := map[*record]bool{}
	var visit func(c *code)
	visit = func(c *code) {
		for _, x := range c.uses {
			r := e.records[x.object]
			if r == nil || x.assigned || seen[r.storage.latest] {
				continue
			}
			r = r.storage.latest
			seen[r] = true
			lags = append(lags, e.lagsOf(r)...)
			if _, isFunction := r.object.(*types.Func); isFunction {
				visit(r.code)
			}
			for _, h := range e.holdings[r] {
				if h.code != nil {
					visit(h.code)
				}
			}
		}
	}
	visit(c)
	u.report(lags, statement.Pos())
}

// lagsOf lists the old definitions on which a definition stays, if it is itself current.
func (e *Env) lagsOf(r *record) (lags []lag) {
	if !e.isCurrent(r) {
		return nil
	}
	add := func(part holding, c *code) {
		for _, x := range c.uses {
			old, now, reason := e.outdated(x, c)
			if old != nil && now != nil {
				lags = append(lags, lag{r, part, old, now, reason})
			}
		}
	}
	if !isVariable(r.object) {
		add(holding{}, r.code)
		return lags
	}
	add(holding{}, &code{uses: e.typesIn(r.object.Type())})
	for _, h := range e.holdings[r] {
		if h.code != nil {
			add(h, h.code)
		}
		if h.copy == nil || h.copy.key == r.key { // f := wrap(f) is meant to keep the old f.
			continue
		}
		now := e.current[h.copy.key]
		if now != nil && now.original != h.copy.original && !sameMeaning(now.object, h.copy.object) {
			lags = append(lags, lag{holder: r, part: h, old: h.copy, now: now})
		}
	}
	return lags
}

// outdated returns the old and the present definition, if a use in some code does not see the present one.
func (e *Env) outdated(x use, c *code) (old, now *record, reason string) {
	old, now = e.records[x.object], e.current[key{name: x.name}]
	if x.from != nil {
		return e.outdatedMethod(x)
	}
	if old == nil || now == nil {
		return nil, nil, ""
	}
	_, wasConstant := old.object.(*types.Const)
	_, isConstant := now.object.(*types.Const)
	switch {
	case wasConstant && isConstant && c.piece != nil:
		if pos := c.piece.misfit(now.object); pos.IsValid() {
			return old, now, "the new one does not fit its use at " + e.Fset.Position(pos).String()
		}
	case kindOf(old.object) != kindOf(now.object) && !e.sameStorage(old.object, now.object):
		return old.storage.latest, now, "the new one is a " + kindOf(now.object)
	case !isStored(old.object):
		if !sameMeaning(old.object, now.object) {
			return old, now, ""
		}
	case old.storage != now.storage:
		return old.storage.latest, now, typeChange(old.object, now.object)
	case c.piece != nil && c.piece.isGeneric() && isGenericFunction(old.object) && old.original != now.original:
		return old, now, "both are generic" // An instance that is yet to be made would call the old one.
	}
	return nil, nil, ""
}

func (e *Env) outdatedMethod(x use) (old, now *record, reason string) {
	method := lookupMethod(x.from, true, x.name)
	old, now = e.records[x.object], e.records[method]
	switch {
	case now == nil || e.sameStorage(x.object, method):
		return nil, nil, ""
	case !types.Identical(x.object.Type(), method.Type()):
		reason = typeChange(x.object, method)
	case x.dynamic && lookupMethod(x.from, false, x.name) != nil:
		return nil, nil, "" // An interface finds the new method by itself.
	default:
		reason = "the new one has another receiver"
	}
	if old == nil { // It was the method of an embedded library type.
		return now, now, reason
	}
	return old.storage.latest, now, reason
}

func kindOf(object types.Object) string {
	switch object.(type) {
	case *types.Const:
		return "constant"
	case *types.TypeName:
		return "type"
	case *types.Func:
		return "function"
	case *types.PkgName:
		return "package"
	}
	return "variable"
}

func typeChange(old, now types.Object) string {
	before, after := typeName(old.Type()), typeName(now.Type())
	if before == after {
		return ""
	}
	return fmt.Sprintf("its type has changed from %s to %s", before, after)
}

func typeName(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p.Path() == "main" {
			return ""
		}
		return p.Name()
	})
}

// report gives one warning for each new definition, at pos or else at that definition. No lag is reported twice.
func (u *Unit) report(lags []lag, pos token.Pos) {
	slices.SortFunc(lags, func(a, b lag) int { return cmp.Compare(b.reason, a.reason) })
	holders, reasons := map[*record][]string{}, map[*record]string{}
	for _, l := range lags {
		told := lag{holder: l.holder, part: l.part, old: l.old, now: l.now.original}
		if u.env.warned[told] {
			continue
		}
		set(&u.undo, u.env.warned, told, true)
		holders[l.now] = append(holders[l.now], l.holder.String()+l.part.path)
		reasons[l.now] = cmp.Or(reasons[l.now], l.reason)
	}
	for _, now := range slices.SortedFunc(maps.Keys(holders), byPosition) {
		slices.Sort(holders[now])
		u.warnAt(cmp.Or(pos, now.object.Pos()), lagMessage(slices.Compact(holders[now]), now, reasons[now]))
	}
}

func byPosition(a, b *record) int { return cmp.Compare(a.object.Pos(), b.object.Pos()) }

func lagMessage(holders []string, now *record, reason string) string {
	subject, pronoun := holders[0]+" keeps", holders[0]
	if last := len(holders) - 1; last > 0 {
		subject, pronoun = strings.Join(holders[:last], ", ")+" and "+holders[last]+" keep", "them"
	}
	if reason != "" {
		reason = ", since " + reason
	}
	return fmt.Sprintf("%s the old %s%s; define %s again to use the new %[2]s", subject, now.key, reason, pronoun)
}
