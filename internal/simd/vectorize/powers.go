package main

import "math"

// These repeat portable's functions, operation for operation. The generated tests compare the two.

func (l lowering) integer(bits uint32) *value { return l.add(value{op: "constant", bits: bits}) }

func (l lowering) clamp(v, lo, hi *value) *value { return l.op("max", lo, l.op("min", hi, v)) }

// polynomial is Horner's rule, for coefficients from the highest power down.
func (l lowering) polynomial(x *value, coefficients ...float32) *value {
	sum := l.constant(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = l.op("+", l.constant(c), l.op("*", x, sum))
	}
	return sum
}

func (l lowering) exp2(v *value) *value {
	v = l.clamp(v, l.constant(-120), l.constant(120))
	whole := l.op("int-", l.op("int", l.op("+", v, l.constant(128.5))), l.integer(128))
	x := l.op("*", l.op("-", v, l.op("float", whole)), l.constant(math.Ln2))
	series := l.polynomial(x, 1.0/120, 1.0/24, 1.0/6, 0.5, 1, 1)
	return l.op("*", series, l.op("<<23", l.op("int+", whole, l.integer(127))))
}

func (l lowering) log2(v *value) *value {
	const rootHalf = 0x3F3504F3
	exponent := l.op(">>23", l.op("int-", v, l.integer(rootHalf)))
	mantissa := l.op("int-", v, l.op("<<23", exponent))
	s := l.op("/", l.op("-", mantissa, l.constant(1)), l.op("+", mantissa, l.constant(1)))
	series := l.polynomial(l.op("*", s, s), 0.2, 1.0/3, 1)
	return l.op("+", l.op("float", exponent), l.op("*", l.op("*", s, series), l.constant(2/math.Ln2)))
}
