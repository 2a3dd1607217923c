package step

// roomCells is the most cells that a Room keeps from one play to the next.
const roomCells = 2048

// Room is memory for the cells of one play after another, which spares the collector most of the marker's garbage.
type Room struct {
	cells    []Cell
	pointers []*Cell
}

// Clear makes the room ready for another play. Nothing of the last one's grids may be used afterwards.
func (r *Room) Clear() {
	clear(r.cells)
	clear(r.pointers)
	r.cells, r.pointers = r.cells[:0], r.pointers[:0]
}

func (r *Room) take(n int) ([]Cell, []*Cell) {
	if r == nil || n > roomCells {
		return make([]Cell, n), make([]*Cell, n)
	}
	if len(r.cells)+n > cap(r.cells) {
		size := min(max(2*cap(r.cells), n, 128), roomCells)
		r.cells, r.pointers = make([]Cell, 0, size), make([]*Cell, 0, size)
	}
	from, to := len(r.cells), len(r.cells)+n
	r.cells, r.pointers = r.cells[:to], r.pointers[:to]
	return r.cells[from:to:to], r.pointers[from:to:to]
}
