package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/target"
)

// TotalCost estimates a run of the cases, one at a time. A shared fixture, which no case's
// own Cost includes, is counted once. Built-in cases cost less together than alone:
// they pass fixtures on, and one check shows several of their objects to be gone.
func (l *Library) TotalCost(cases []*Case, t *target.Target) (total Cost) {
	stock := fixtureStock{library: l, budgeted: t.Limits.Budgeted(), shared: map[string]bool{}, idle: map[string]int{}}
	checked := 0
	for _, c := range cases {
		cost := stock.play(c)
		if c.BuiltIn() {
			checked += cost.Creates
		}
		total = total.Plus(cost)
	}
	onDomains := func(c *Case) bool { return slices.Contains(c.Needs, Need{Name: "offers", Argument: "domain"}) }
	if total.Creates > 0 && slices.ContainsFunc(cases, onDomains) {
		total = total.plusTimes(supportObjects(&t.Policy), objectCost)
	}
	if namesPerCheck := t.NamesPerCheck(); namesPerCheck > 1 {
		total = total.plusTimes(-checked, missingCost).Plus(Cost{Commands: checked / namesPerCheck})
	}
	return total
}

// supportObjects counts the contacts and hosts that a run makes once, for its domains to name.
func supportObjects(policy *target.Policy) int {
	const usualNameServers = 2
	if policy.Hosts == target.HostObjects {
		return len(policy.DomainContacts) + usualNameServers
	}
	return len(policy.DomainContacts)
}

// fixtureStock follows the fixtures that the cases of a run leave to each other.
type fixtureStock struct {
	library *Library
	// budgeted is set if the target's limits rule out used objects.
	budgeted bool
	shared   map[string]bool
	// idle counts the spare fixtures and the used objects, by key.
	idle map[string]int
}

// play returns what a case costs after the earlier ones.
func (s *fixtureStock) play(c *Case) Cost {
	l, cost := s.library, c.Cost
	var passedOn []string
	for _, entry := range c.Given {
		given := &entry.Value
		life, _ := given.Base()
		if life == Shared {
			if !s.shared[given.key()] {
				cost = cost.Plus(l.makingCost(given))
			}
			s.shared[given.key()] = true
			continue
		}
		maySpare := c.UsesSpares() && l.MaySpare(given)
		var used []string
		if !s.budgeted {
			used = l.usedKeys(c, given)
		}
		taken := 0
		for _, key := range used {
			if s.take(key) {
				taken++
			}
		}
		if taken == 0 && maySpare && s.take(given.key()) {
			cost = cost.plusTimes(-1, l.makingCost(given))
		}
		cost = cost.plusTimes(-taken, objectCost)
		switch {
		case len(used) > 0 && !c.alters:
			passedOn = append(passedOn, used...)
		case maySpare && !c.mayChange(entry.Name):
			passedOn = append(passedOn, given.key())
		}
	}
	for _, key := range passedOn {
		s.idle[key]++
	}
	return cost
}

func (s *fixtureStock) take(key string) bool {
	if s.idle[key] == 0 {
		return false
	}
	s.idle[key]--
	return true
}

// usedKeys names the objects of a fixture that may be used ones.
func (l *Library) usedKeys(c *Case, given *Given) (keys []string) {
	if l.MayBeUsed(c, given) {
		return []string{"used " + given.key()}
	}
	if life, _ := given.Base(); life == Own && l.Derived(given) != nil {
		for _, entry := range l.Derived(given).Given {
			keys = append(keys, l.usedKeys(c, &entry.Value)...)
		}
	}
	return keys
}

// Reusable names the fixtures of a case that are likely to serve others after it.
func (l *Library) Reusable(c *Case) (keys []string) {
	for _, entry := range c.Given {
		given := &entry.Value
		if life, _ := given.Base(); life == Shared || c.UsesSpares() && l.MaySpare(given) && !c.mayChange(entry.Name) {
			keys = append(keys, given.key())
		}
	}
	return keys
}

func (g *Given) key() string {
	parts := []string{fmt.Sprint(g.Kind, g.As)}
	for _, option := range g.Options {
		parts = append(parts, option.Name+"="+option.Value.Source)
	}
	return strings.Join(parts, " ")
}

// mayChange guesses from the text whether a write that succeeds names a fixture.
func (c *Case) mayChange(name string) bool {
	var texts []string
	for _, entry := range c.Given {
		texts = append(texts, entry.Value.key())
	}
	for _, text := range c.acceptedWrites {
		texts = append(texts, text.Source)
		for column, cell := range c.Row {
			if strings.Contains(text.Source, "row."+column) {
				texts = append(texts, cell.Source)
			}
		}
	}
	all := strings.Join(texts, " ")
	return strings.Contains(all, "{"+name+".") || strings.Contains(all, " "+name+".")
}
