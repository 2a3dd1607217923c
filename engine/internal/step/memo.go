package step

import "sync"

// Memo keeps costly work for all the playings of one problem.
type Memo struct{ done sync.Map }

// Once does the work that a key names, unless it has been done. Cancelled work is not kept.
func Once[T any](m *Memo, key string, work func() T) T {
	known, ok := m.done.Load(key)
	if !ok {
		known, _ = m.done.LoadOrStore(key, work())
	}
	return known.(T)
}
