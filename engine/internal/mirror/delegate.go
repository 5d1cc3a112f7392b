package mirror

import "reflect"

// A Delegate is the one field of a stand-in. It leads to the script's value.
//
// A decoder makes new elements as zero values, which know nothing of the script.
// Their delegates keep what there is to decode until the script's element exists.
type Delegate struct{ link *link }

type link struct {
	value   reflect.Value
	waiting []func(reflect.Value) error
}

// DelegateTo returns a delegate for v.
func DelegateTo(v reflect.Value) Delegate { return Delegate{&link{value: v}} }

// Value returns the value to be encoded.
func (d Delegate) Value() reflect.Value { return d.link.value }

// Decode calls decode with the script's variable, now or when the mirror is restored.
func (d *Delegate) Decode(decode func(variable reflect.Value) error) error {
	if d.link == nil {
		d.link = new(link)
	}
	if d.link.value.IsValid() {
		return decode(d.link.value)
	}
	d.link.waiting = append(d.link.waiting, decode)
	return nil
}

// Fail has err reported when the mirror is restored, so that the decoder goes on meanwhile.
func (d *Delegate) Fail(err error) {
	d.link.waiting = append(d.link.waiting, func(reflect.Value) error { return err })
}

// finish decodes what has been waiting for the variable.
func (d Delegate) finish(variable reflect.Value) error {
	if d.link == nil {
		return nil
	}
	for i := 0; i < len(d.link.waiting); i++ { // A call may add another, through Fail.
		err := d.link.waiting[i](variable)
		if err != nil {
			return err
		}
	}
	return nil
}

// IsStandIn reports whether t is a struct of one [Delegate].
func IsStandIn(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() == 1 && t.Field(0).Type == reflect.TypeFor[Delegate]()
}
