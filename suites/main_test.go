package suites

import (
	"testing"

	"github.com/eppspec/eppspec/internal/statetest"
)

func TestMain(m *testing.M) { statetest.Run(m) }
