package problem

import (
	"path"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/solverfile"
	"github.com/ortutor/ortutor/engine/internal/source"
)

// Load reads a file's bytes. name may tell its format, and encoding is guessed if empty.
func Load(name string, data []byte, encoding string) (*Problem, error) {
	text := strings.TrimPrefix(strings.ToValidUTF8(string(data), "?"), "\uFEFF")
	lines := source.Lines(text)
	read := solverfile.ReadLP
	switch extension := strings.ToLower(path.Ext(name)); {
	case extension == ".mps" || solverfile.IsMPS(lines):
		read = solverfile.ReadMPS
	case solverfile.IsLINDO(lines):
		read = solverfile.ReadLINDO
	case extension != ".lp":
		return Parse(text)
	}
	program, err := read(lines)
	if err != nil {
		return nil, err
	}
	return fromProgram(program)
}
