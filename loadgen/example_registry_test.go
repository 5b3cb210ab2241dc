package loadgen_test

import (
	"os"
	"path/filepath"

	"github.com/eppspec/eppspec/internal/sandbox"
)

// startTestRegistry stands for the server of an example's reader.
func startTestRegistry() (targetFile string, stop func()) {
	dir, err := os.MkdirTemp("", "eppspec-example")
	if err != nil {
		panic(err)
	}
	server, err := sandbox.Start(sandbox.Config{})
	if err != nil {
		panic(err)
	}
	targetFile = filepath.Join(dir, "target.yaml")
	if err := server.WriteTarget(targetFile); err != nil {
		panic(err)
	}
	return targetFile, func() {
		server.Close()
		_ = os.RemoveAll(dir)
	}
}
