package engine

import (
	"strings"
	"testing"

	"github.com/ortutor/ortutor/engine/sheet"
)

const (
	twoProducts = "max z = x1 + x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6\n"
	mixedRows   = "max z = 2x1 + x2\nx1 + x2 >= 2\nx1 + 2x2 <= 4\n"
	twoEquals   = "min z = x1 + x2\n2x1 + x2 = 4\nx1 + 3x2 = 7\n"
)

// bookWork is right work in the layouts that textbooks print. Each has one entry marked with a "!" after it, which is
// made wrong in a second marking.
var bookWork = []struct{ name, problem, work string }{
	{"Cj, CB, Zj and Cj - Zj", twoProducts, `
         Cj     1     1     0     0
  CB  Basis    x1    x2    s1    s2     b   Ratio
   0     s1     2     1     1     0     4       2
   0     s2     1     3     0     1     6       6
         Zj     0     0     0     0     0
    Cj - Zj     1     1     0     0

         Cj     1     1     0     0
  CB  Basis    x1    x2    s1    s2     b   Ratio
   1     x1     1   1/2   1/2     0     2       4
   0     s2     0   5/2! -1/2     1     4     8/5
         Zj     1   1/2   1/2     0     2
    Cj - Zj     0   1/2  -1/2     0

         Cj     1     1     0     0
  CB  Basis    x1    x2    s1    s2     b
   1     x1     1     0   3/5  -1/5   6/5
   1     x2     0     1  -1/5   2/5   8/5
         Zj     1     1   2/5   1/5  14/5
    Cj - Zj     0     0  -2/5  -1/5
`},
	{"values before the columns", twoProducts, `
  Basis  CB   XB    x1    x2    s1    s2
     s1   0    4     2     1     1     0
     s2   0    6     1     3     0     1
  Zj-Cj             -1    -1     0     0
  Basis  CB   XB    x1    x2    s1    s2
     x1   1    2     1   1/2   1/2     0
     s2   0    4!    0   5/2  -1/2     1
  Zj-Cj              0  -1/2   1/2     0
  Basis  CB   XB    x1    x2    s1    s2
     x1   1  6/5     1     0   3/5  -1/5
     x2   1  8/5     0     1  -1/5   2/5
  Zj-Cj              0     0   2/5   1/5
`},
	{"XB above the labels", twoProducts, `
  CB  XB    x1    x2    s1    s2     b
   0  s1     2     1     1     0     4
   0  s2     1     3     0     1     6
   Zj-Cj    -1    -1     0     0     0
  CB  XB    x1    x2    s1    s2     b
   1  x1     1   1/2   1/2     0     2
   0  s2     0   5/2  -1/2     1     4!
   Zj-Cj     0  -1/2   1/2     0     2
  CB  XB    x1    x2    s1    s2     b
   1  x1     1     0   3/5  -1/5   6/5
   1  x2     0     1  -1/5   2/5   8/5
   Zj-Cj     0     0   2/5   1/5  14/5
`},
	{"a z column, with the z row on top", twoProducts, `
  Basic  z  x1  x2  s1  s2  Solution
  z      1  -1  -1  0   0   0
  s1     0  2   1   1   0   4
  s2     0  1   3   0   1   6

  Basic  z  x1  x2    s1    s2  Solution
  z      1  0   -1/2  1/2!  0   2
  x1     0  1   1/2   1/2   0   2
  s2     0  0   5/2   -1/2  1   4

  Basic  z  x1  x2  s1    s2    Solution
  z      1  0   0   2/5   1/5   14/5
  x1     0  1   0   3/5   -1/5  6/5
  x2     0  0   1   -1/5  2/5   8/5
`},
	{"numbered equations", twoProducts, `
  BV  Eq.  Z  x1  x2  x3  x4  RHS
  Z   (0)  1  -1  -1  0   0   0
  x3  (1)  0  2   1   1   0   4
  x4  (2)  0  1   3   0   1   6

  BV  Eq.  Z  x1  x2    x3    x4  RHS
  Z   (0)  1  0   -1/2  1/2   0   2
  x1  (1)  0  1   1/2   1/2!  0   2
  x4  (2)  0  0   5/2   -1/2  1   4

  BV  Eq.  Z  x1  x2  x3    x4    RHS
  Z   (0)  1  0   0   2/5   1/5   14/5
  x1  (1)  0  1   0   3/5   -1/5  6/5
  x2  (2)  0  0   1   -1/5  2/5   8/5
`},
	{"blank zeros and mixed numbers", twoProducts, `
  basis   x1      x2     s1     s2     rhs
     s1    2       1      1              4
     s2    1       3             1       6
      z   -1      -1

  basis   x1      x2     s1     s2     rhs
     x1    1     1/2    1/2              2
     s2        2 1/2   -1/2      1       4
      z         -1/2    1/2              2

  basis   x1      x2     s1     s2     rhs
     x1    1            3/5!  -1/5   1 1/5
     x2            1   -1/5    2/5   1 3/5
      z                 2/5    1/5   2 4/5
`},
	{"ratios worked out", twoProducts, `
  basis  x1  x2  s1  s2  rhs  ratio
  s1     2   1   1   0   4    4/2 = 2
  s2     1   3   0   1   6    6/1 = 6
  z      -1  -1  0   0   0

  basis  x1  x2    s1    s2  rhs  ratio
  x1     1   1/2   1/2   0   2    2/(1/2) = 4
  s2     0   5/2   -1/2  1   4    4/(5/2) = 1.6
  z      0   -1/2  1/2   0   2!

  basis  x1  x2  s1    s2    rhs
  x1     1   0   3/5   -1/5  6/5
  x2     0   1   -1/5  2/5   8/5
  z      0   0   2/5   1/5   14/5
`},
	{"a skipped tableau", twoProducts, `
  basis  x1  x2  s1  s2  rhs
  s1     2   1   1   0   4
  s2     1   3   0   1   6
  z      -1  -1  0   0   0

  basis  x1  x2  s1    s2    rhs
  x1     1   0   3/5   -1/5  6/5
  x2     0   1   -1/5  2/5!  8/5
  z      0   0   2/5   1/5   14/5
answer: x1 = 1.2, x2 = 1.6, s1 = 0, s2 = 0, z = 2.8
`},
	{"no first tableau", twoProducts, `
  basis  x1   x2  s1  s2    rhs
  s1     5/3  0   1   -1/3! 2
  x2     1/3  1   0   1/3   2
  z      -2/3 0   0   1/3   2

  basis  x1  x2  s1    s2    rhs
  x1     1   0   3/5   -1/5  6/5
  x2     0   1   -1/5  2/5   8/5
  z      0   0   2/5   1/5   14/5
`},
	{"a slack in the answer", twoProducts, "answer: x1 = 6/5, x2 = 8/5, s1 = 0!, z = 14/5\n"},
	{"artificials kept in phase two", twoEquals, `
  basis  x1  x2  a1  a2  rhs
  a1     2   1   1   0   4
  a2     1   3   0   1   7
  w      3   4   0   0   11

  basis  x1   x2  a1  a2    rhs
  a1     5/3  0   1   -1/3  5/3
  x2     1/3  1   0   1/3   7/3
  w      5/3  0   0   -4/3  5/3

  basis  x1  x2  a1    a2    rhs
  x1     1   0   3/5   -1/5  1
  x2     0   1   -1/5  2/5   2
  w      0   0   -1    -1    0

  basis  x1  x2  a1    a2    rhs
  x1     1   0   3/5   -1/5  1
  x2     0   1   -1/5  2/5   2
  z      0   0   2/5   1/5   3!
`},
	{"the z row carried through phase one", mixedRows, `
  basis  x1  x2  s1  s2  a1  rhs
  a1     1   1   -1  0   1   2
  s2     1   2   0   1   0   4
  z      -2  -1  0   0   0   0
  w      1   1   -1  0   0   2

  basis  x1  x2  s1  s2  a1  rhs
  x1     1   1   -1  0   1   2
  s2     0   1!  1   1   -1  2
  z      0   1   -2  0   2   4
  w      0   0   0   0   -1  0

  basis  x1  x2  s1  s2  rhs
  x1     1   2   0   1   4
  s1     0   1   1   1   2
  z      0   3   0   2   8
`},
	{"Big M", mixedRows, `
  basis  x1      x2      s1  s2  R1  rhs
  z      -2      -1      0   0   M   0
  R1     1       1       -1  0   1   2
  s2     1       2       0   1   0   4

  basis  x1      x2      s1  s2  R1  rhs
  z      -2 - M  -1 - M  M   0   0   -2M
  R1     1       1       -1  0   1   2
  s2     1       2       0   1   0   4

  basis  x1  x2  s1  s2  R1     rhs
  z      0   1   -2  0   M + 2  4
  x1     1   1   -1  0   1      2
  s2     0   1!  1   1   -1     2

  basis  x1  x2  s1  s2  rhs
  z      0   3   0   2   8
  x1     1   2   0   1   4
  s1     0   1   1   1   2
`},
}

func TestSimplexWorkAsBooksPrintIt(t *testing.T) {
	for _, c := range bookWork {
		t.Run(c.name, func(t *testing.T) {
			text := "method: simplex\n" + c.problem + "work:\n" + c.work
			right := strings.Replace(strings.Replace(text, "!,", ",", 1), "!", " ", 1)
			if m := Check(t.Context(), Text(right), nil); m.Grade != sheet.Correct {
				t.Errorf("right work is %s: %v %+v %q", m.Grade, m.Problem, m.Mistakes, m.Notes)
			}
			at := strings.Index(text, "!") - 1
			m := Check(t.Context(), Text(right[:at]+"9"+right[at+1:]), nil)
			if line := strings.Count(text[:at], "\n") + 1; len(m.Mistakes) != 1 || m.Mistakes[0].Line != line {
				t.Errorf("want one mistake on line %d, got %s: %v %+v", line, m.Grade, m.Problem, m.Mistakes)
			}
		})
	}
}
