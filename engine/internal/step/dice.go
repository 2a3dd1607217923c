package step

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
)

// Dice draws a practice problem. It uses only PCG's own output, which Go keeps fixed, so that
// a seed gives the same problem on every platform and in every release.
type Dice struct {
	Level int    // 1, 2 or 3
	Twist string // one of the method's Twists, or ""

	method *Method
	source *rand.PCG
}

// maxThrows bounds a generator's attempts.
const maxThrows = 20_000

// Draw generates a problem file.
func (m *Method) Draw(seed uint64, level int, twist string) (string, error) {
	name := fnv.New64a()
	fmt.Fprint(name, m.Name, level, twist)
	d := &Dice{Level: level, Twist: twist, method: m, source: rand.NewPCG(seed, name.Sum64())}
	for range maxThrows {
		if text := m.Generate(d); text != "" {
			return "method: " + m.Name + "\n" + text, nil
		}
	}
	return "", fmt.Errorf("no %s problem was found for seed %d; try another seed", m.Name, seed)
}

// Int is a whole number from least to most.
func (d *Dice) Int(least, most int) int { return least + int(d.source.Uint64()%uint64(most-least+1)) }

// NonZero is a whole number from -most to most other than 0.
func (d *Dice) NonZero(most int) int { return d.Int(1, most) * (2*d.Int(0, 1) - 1) }

// Coin is true half the time.
func (d *Dice) Coin() bool { return d.Int(0, 1) == 1 }

// Try solves a candidate by the rule. It panics on text that the method refuses, which is a fault of the generator.
func (d *Dice) Try(text string) Trial {
	trial, err := d.method.Try(text)
	if err != nil {
		panic(fmt.Sprintf("%v\n%s", err, text))
	}
	return trial
}

// OneOf picks one of the options.
func OneOf[T any](d *Dice, options ...T) T { return options[d.Int(0, len(options)-1)] }
