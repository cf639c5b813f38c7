// Package samename hands settings from one package's struct to another's, so that no list of them has to be kept between the two.
package samename

import "reflect"

// Copy gives each field of the struct that to points at the value of its namesake in from. Floats are rounded to fit, and
// structs of different types are copied in the same way. A field with no namesake, or one of another kind, is left as it is.
func Copy(to, from any) { copyFields(reflect.ValueOf(to).Elem(), reflect.ValueOf(from)) }

func copyFields(to, from reflect.Value) {
	for field, target := range to.Fields() {
		source := from.FieldByName(field.Name)
		switch {
		case !source.IsValid() || !target.CanSet():
		case source.Type() == target.Type():
			target.Set(source)
		case source.CanFloat() && target.CanFloat():
			target.SetFloat(source.Float())
		case source.Kind() == reflect.Struct && target.Kind() == reflect.Struct:
			copyFields(target, source)
		}
	}
}
