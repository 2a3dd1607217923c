package engine

import (
	"fmt"
	"strings"
	"testing"
)

func optimum(t *testing.T, src Source) string {
	t.Helper()
	p, err := Parse(src)
	if err != nil {
		t.Fatalf("%s\n%v", src.Data, err)
	}
	s, err := Answer(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(s.Result.Status, " ", s.Result.Objective)
}

func TestConvertKeepsTheOptimum(t *testing.T) {
	for _, text := range []string{
		twoGoods,
		"max profit = 3столи + 2bounds + 10\nwood: (1/3)столи + bounds/7 <= 4\nстоли <= 2bounds",
		"min x + 2y - w\nx + y >= -3\nx - y <= 1\n-2 <= w + x <= 5\nx, y free\nw <= 0",
		"max x + y\nx + y <= 2\nx + y >= 3",
		"max x + y",
	} {
		want := optimum(t, Text(text))
		for _, format := range []string{"or", "lp", "mps"} {
			converted, err := Convert(Text(text), format)
			if err != nil {
				t.Fatal(err)
			}
			if got := optimum(t, Text(converted)); got != want {
				t.Errorf("%s\ngives %s, not %s", converted, got, want)
			}
		}
	}
}

func TestConvertRefusesWhatIsNotLinear(t *testing.T) {
	for text, want := range map[string]string{"max x*y\nx + y <= 2": "1:1: this line is not linear", twoPlants: "one objective", halving: "one objective"} {
		if _, err := Convert(Text(text), "lp"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %s", text, err, want)
		}
	}
}
