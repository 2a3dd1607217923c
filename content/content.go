// Package content holds the lessons that ship with ortutor.
package content

import (
	"embed"
	"io/fs"
)

//go:embed */*.md
var files embed.FS

// Files is the course folder: a folder for each chapter, and a Markdown file for each lesson.
func Files() fs.FS { return files }
