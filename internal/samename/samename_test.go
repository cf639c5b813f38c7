package samename

import "testing"

func TestCopy(t *testing.T) {
	type narrow struct{ Dip float32 }
	type target struct {
		Grid          int
		Talus         float32
		Rock          narrow
		Length, Alone float64
	}
	got := target{Length: 7, Alone: 8}
	Copy(&got, struct {
		Grid         int
		Talus, Spare float64
		Rock         struct{ Dip float64 }
		Length       string
	}{Grid: 65, Talus: 0.1, Spare: 3, Rock: struct{ Dip float64 }{25}, Length: "7%"})
	if want := (target{Grid: 65, Talus: 0.1, Rock: narrow{25}, Length: 7, Alone: 8}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
