package scenario

import (
	"cmp"
	"regexp"
	"slices"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
)

// Cost estimates what one attempt at a case sends to a correct server, clean-up
// included, over all registrars. Steps that may be left out are counted.
type Cost struct {
	Commands, Writes, Creates, Refusals int
	// Pauses is the time that pause steps take.
	Pauses time.Duration
}

// Plus returns the sum of two costs.
func (c Cost) Plus(other Cost) Cost { return c.plusTimes(1, other) }

func (c Cost) plusTimes(n int, other Cost) Cost {
	return Cost{
		c.Commands + n*other.Commands, c.Writes + n*other.Writes, c.Creates + n*other.Creates, c.Refusals + n*other.Refusals,
		c.Pauses + time.Duration(n)*other.Pauses,
	}
}

var (
	readCost    = Cost{Commands: 1}
	writeCost   = Cost{Commands: 1, Writes: 1}
	missingCost = Cost{Commands: 1, Refusals: 1}
	// objectCost is a create, its delete, and the info that shows the object to be gone.
	objectCost = Cost{Commands: 3, Writes: 2, Creates: 1, Refusals: 1}
)

func (l *Library) makingCost(given *Given) Cost {
	if fixture := l.Derived(given); fixture != nil {
		return fixture.Cost
	}
	return objectCost
}

// requestEffects are what any form of one request may do.
type requestEffects struct {
	writes, creates, queues bool
	// alters is set for a write to an object that is not reversible.
	alters bool
}

// fixtureCreate is the placeholder for a fixture's create, which has no value before a run.
var fixtureCreate = regexp.MustCompile(`\.create\s*}}`)

func (p *probe) noteEffects(text *Text, command epp.Command, request []byte) {
	if p.effects == nil {
		p.effects = map[*Text]requestEffects{}
	}
	known := p.effects[text]
	creates := command.Verb().Is(epp.NS, "create") || fixtureCreate.MatchString(text.Source)
	p.effects[text] = requestEffects{
		writes:  known.writes || creates || epp.MayWrite(command, request),
		creates: known.creates || creates,
		alters:  known.alters || command.Writes() && command.Object() != nil && !command.Reversible(),
		queues:  known.queues || p.dialect.Queues(command, request),
	}
}

// bodyCost follows the check of all the body's steps.
func (p *probe) bodyCost(library *Library) Cost {
	cost := Cost{Commands: len(p.body.Reads)}
	p.recalled, p.body.acceptedWrites = slices.Clone(p.body.Reads), nil
	for _, entry := range p.body.Given {
		switch life, _ := entry.Value.Base(); {
		case entry.Value.Prepared != "":
			cost, p.recalled = cost.Plus(readCost), append(p.recalled, entry.Name)
		case life == Shared:
			p.recalled = append(p.recalled, entry.Name)
		case life == Own, library.Derived(&entry.Value) != nil:
			cost = cost.Plus(library.makingCost(&entry.Value))
		}
	}
	for i := range p.body.Steps {
		cost = cost.Plus(p.stepCost(&p.body.Steps[i]))
	}
	return cost
}

func (p *probe) stepCost(step *Step) (cost Cost) {
	for i := range step.Batch() {
		cost = cost.Plus(p.stepCost(&step.Batch()[i]))
	}
	for i := range step.Steps {
		cost = cost.plusTimes(step.Repeat.Count, p.stepCost(&step.Steps[i]))
	}
	if step.Pause != nil {
		cost.Pauses += *step.Pause
	}
	expect := &step.Expect
	compared := slices.Clone(expect.Unchanged)
	for _, change := range expect.Changed {
		compared = append(compared, change.Name)
	}
	for _, name := range compared {
		cost.Commands++
		if !slices.Contains(p.recalled, name) {
			cost.Commands++
		}
	}
	for range len(expect.Absent) + len(expect.Gone) {
		cost = cost.Plus(missingCost)
	}
	if step.Connect != nil && step.Connect.Login {
		cost.Commands += 2
	}
	if step.Send == nil && step.Raw == nil && step.HTTP == nil && step.Info == "" && step.Poll == "" {
		return cost
	}
	text := cmp.Or(step.Raw, step.Send)
	effects := p.effects[text]
	if effects.writes {
		p.recalled = nil
	}
	p.recalled = append(append(p.recalled, compared...), step.Info)
	if effects.writes && !expect.refuses() {
		p.body.acceptedWrites = append(p.body.acceptedWrites, text)
		p.body.alters = p.body.alters || effects.alters
	}
	return cost.Plus(requestCost(effects, expect))
}

func (e *Expect) refuses() bool {
	return e.Refused != nil || e.Code != nil && !slices.ContainsFunc(e.Code, epp.Code.Success)
}

func requestCost(effects requestEffects, expect *Expect) Cost {
	cost := readCost
	if effects.writes {
		cost = writeCost
	}
	refused := expect.refuses()
	if refused || slices.ContainsFunc(expect.Either, func(branch Expect) bool { return branch.Refused != nil }) {
		cost.Refusals++
	}
	switch {
	case effects.creates && refused && expect.Absent != nil:
		return cost
	case effects.creates && refused:
		// The clean-up looks whether it was made all the same.
		return cost.Plus(missingCost)
	case effects.creates:
		cost.Commands, cost.Writes = 0, 0
		return cost.Plus(objectCost)
	case effects.queues && !refused:
		// The message is read and acknowledged.
		return cost.Plus(readCost).Plus(writeCost)
	}
	return cost
}
