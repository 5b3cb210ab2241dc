package setup

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/doctor"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/xmltree"
)

// findDialect logs in only if the greeting fits several.
func (s *Setup) findDialect(ctx context.Context, greeted *client.Client) (string, error) {
	var names []string
	for _, d := range doctor.Spoken(greeted.Greeting()) {
		names = append(names, d.Name)
	}
	choice := strings.Join(names, " or ")
	switch {
	case s.Dialect != "" && len(names) > 0 && !slices.Contains(names, greeted.Dialect.Name):
		return "", fmt.Errorf("--dialect: the greeting is that of %s, not %s", choice, greeted.Dialect.Name)
	case s.Dialect != "":
		return greeted.Dialect.Name, nil
	case len(names) == 0:
		return "", &UnreachedError{errors.New("the greeting offers no domain mapping that eppspec knows")}
	case len(names) == 1:
		return names[0], nil
	}
	for _, name := range names {
		c, err := s.clientWithPassword(ctx, name, "only a login tells whether this is "+choice+"; or give --dialect")
		if err != nil {
			return "", err
		}
		if fits, err := answersCreditInfo(ctx, c); err != nil {
			return "", &UnreachedError{c.Masked(fmt.Errorf("%w; --dialect %s needs no login", err, choice))}
		} else if fits {
			return name, nil
		}
	}
	return "", &UnreachedError{errors.New("the server answers creditInfo in no form that eppspec knows; give --dialect " + choice)}
}

// answersCreditInfo tells releases of FRED apart: each takes the command in its
// own namespace only. A dialect without the command has no rival to rule out.
func answersCreditInfo(ctx context.Context, c *client.Client) (bool, error) {
	space, has := c.Dialect.Prefixes["fred"]
	if !has {
		return true, nil
	}
	defer c.Close(ctx)
	command := xmltree.New(space, "extcommand", xmltree.New(space, "creditInfo"))
	exchange := c.Accounts[0].Do(ctx, epp.Command{Root: xmltree.New(epp.NS, "epp", xmltree.New(epp.NS, "extension", command))})
	return exchange.Reply.Code().Success(), exchange.Err
}
