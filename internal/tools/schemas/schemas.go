// Package schemas derives JSON Schemas, for editors, from the types that the
// user's files are read into.
package schemas

import (
	"encoding"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/files/yamlfile"
	"github.com/eppspec/eppspec/internal/load/workload"
	"github.com/eppspec/eppspec/internal/ote/checklist"
	"github.com/eppspec/eppspec/internal/results/baseline"
	"github.com/eppspec/eppspec/internal/results/certify"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/target"
)

// Schema is the part of JSON Schema, draft 7, that the files need.
type Schema struct {
	Draft      string             `json:"$schema,omitempty"`
	Title      string             `json:"title,omitempty"`
	Ref        string             `json:"$ref,omitempty"`
	Type       []string           `json:"type,omitempty"`
	Enum       []string           `json:"enum,omitempty"`
	Examples   []string           `json:"examples,omitempty"`
	Pattern    string             `json:"pattern,omitempty"`
	AnyOf      []*Schema          `json:"anyOf,omitempty"`
	Items      *Schema            `json:"items,omitempty"`
	Required   []string           `json:"required,omitempty"`
	Properties map[string]*Schema `json:"properties,omitempty"`
	// Others is false, or the *Schema of the keys that Properties does not name.
	Others      any                `json:"additionalProperties,omitempty"`
	Definitions map[string]*Schema `json:"definitions,omitempty"`
}

// All returns the schemas by the kind of file.
func All() map[string]*Schema {
	return map[string]*Schema{
		"target": derive("target", func(g *generator) *Schema {
			return g.document(reflect.TypeFor[target.Target](), "zone", "registrars")
		}),
		"baseline":  derive("baseline", func(g *generator) *Schema { return g.document(reflect.TypeFor[baseline.Baseline]()) }),
		"profile":   derive("profile", func(g *generator) *Schema { return g.document(reflect.TypeFor[certify.Profile]()) }),
		"checklist": derive("checklist", func(g *generator) *Schema { return g.document(reflect.TypeFor[checklist.Checklist](), "name") }),
		"scenario":  derive("scenario", scenarioSchema),
		"workload":  derive("workload", func(g *generator) *Schema { return g.document(reflect.TypeFor[workload.Workload]()) }),
	}
}

func scenarioSchema(g *generator) *Schema {
	type catalogue struct {
		Requirements []scenario.Requirement `yaml:"requirements"`
	}
	one := g.document(reflect.TypeFor[scenario.Case](), "id")
	one.Properties["table"] = &Schema{Type: []string{"array"}, Items: &Schema{Type: []string{"object"}, Required: []string{"name"}}}
	return anyOf(one,
		g.document(reflect.TypeFor[scenario.Fixture](), "fixture"), g.document(reflect.TypeFor[scenario.Spec](), "spec"),
		g.document(reflect.TypeFor[catalogue](), "requirements"), g.document(reflect.TypeFor[scenario.Departure](), "departure"),
		g.document(reflect.TypeFor[scenario.Labelling](), "label", "cases"), g.document(reflect.TypeFor[scenario.Part](), "part_of"))
}

func derive(kind string, root func(*generator) *Schema) *Schema {
	g := &generator{map[string]*Schema{
		"text": {Type: []string{"string", "number", "boolean", "null"}},
		"switch": anyOf(&Schema{Type: []string{"boolean"}},
			&Schema{Enum: []string{"yes", "no", "on", "off", "true", "false"}}, ref("deferred")),
		"integer": anyOf(&Schema{Type: []string{"integer"}},
			&Schema{Type: []string{"string"}, Pattern: `^[-+]?[0-9]+$`}, ref("deferred")),
		// A value that is left empty, or that a variable or a table's row fills in.
		"deferred": {Type: []string{"string", "null"}, Pattern: `\$\{|\{\{`},
	}}
	schema := root(g)
	schema.Draft, schema.Title, schema.Definitions = "http://json-schema.org/draft-07/schema#", "eppspec "+kind+" file", g.definitions
	return schema
}

func ref(name string) *Schema          { return &Schema{Ref: "#/definitions/" + name} }
func anyOf(choices ...*Schema) *Schema { return &Schema{AnyOf: choices} }

// list also takes a lone value, as yamlfile does.
func list(item *Schema) *Schema { return anyOf(&Schema{Type: []string{"array"}, Items: item}, item) }

func mapOf(value *Schema) *Schema {
	return anyOf(&Schema{Type: []string{"object"}, Others: value}, ref("deferred"))
}

func choice[T ~string](values ...T) *Schema {
	enum := &Schema{}
	for _, value := range values {
		enum.Enum = append(enum.Enum, string(value))
	}
	return anyOf(enum, ref("deferred"))
}

type generator struct{ definitions map[string]*Schema }

func (g *generator) document(t reflect.Type, required ...string) *Schema {
	schema := g.object(t)
	schema.Required, schema.Properties["$schema"] = required, ref("text")
	return schema
}

func (g *generator) object(t reflect.Type) *Schema {
	schema := &Schema{Type: []string{"object"}, Properties: map[string]*Schema{}, Others: false}
	g.addFields(schema, t)
	return schema
}

func (g *generator) addFields(schema *Schema, t reflect.Type) {
	for field := range t.Fields() {
		switch key := field.Tag.Get("yaml"); key {
		case "":
		case ",inline":
			g.addFields(schema, field.Type)
		case "dialect":
			// Any letter case will do, so these only suggest.
			schema.Properties[key] = &Schema{Type: []string{"string"}, Examples: dialect.Known()}
		case "contact":
			details := &Schema{Type: []string{"object"}, Properties: map[string]*Schema{}, Others: false}
			for _, detail := range target.ContactDetails() {
				details.Properties[detail] = ref("text")
			}
			schema.Properties[key] = anyOf(details, ref("deferred"))
		case "postal_types":
			schema.Properties[key] = list(choice("int", "loc"))
		case "unsupported":
			schema.Properties[key] = list(choice(target.Features()...))
		case "domain_contacts":
			schema.Properties[key] = list(choice("registrant", "admin", "tech", "billing"))
		default:
			schema.Properties[key] = g.of(field.Type)
		}
	}
}

// named defines a type once, which lets it refer to itself.
func (g *generator) named(t reflect.Type, build func() *Schema) *Schema {
	if _, defined := g.definitions[t.String()]; !defined {
		g.definitions[t.String()] = nil
		g.definitions[t.String()] = build()
	}
	return ref(t.String())
}

// of follows yamlfile.Decode.
func (g *generator) of(t reflect.Type) *Schema {
	if special := g.special(t); special != nil {
		return special
	}
	switch pointer := reflect.PointerTo(t); {
	case pointer.Implements(reflect.TypeFor[yamlfile.Decoder]()):
		return g.selfReading(t)
	case pointer.Implements(reflect.TypeFor[encoding.TextUnmarshaler]()), t.Kind() == reflect.String, t.Kind() == reflect.Float64:
		return ref("text")
	case t.Kind() == reflect.Bool:
		return ref("switch")
	case t.Kind() == reflect.Pointer:
		return g.of(t.Elem())
	case t.Kind() == reflect.Slice:
		return list(g.of(t.Elem()))
	case t.Kind() == reflect.Map:
		return mapOf(g.of(t.Elem()))
	case t.Kind() == reflect.Struct:
		return g.named(t, func() *Schema { return anyOf(g.object(t), ref("deferred")) })
	}
	return ref("integer")
}

// special describes the types whose shape says too little.
func (g *generator) special(t reflect.Type) *Schema {
	switch t {
	case reflect.TypeFor[time.Duration](), reflect.TypeFor[scenario.Text](), reflect.TypeFor[yamlfile.Node]():
		return ref("text")
	case reflect.TypeFor[scenario.Codes](), reflect.TypeFor[scenario.Refusal](), reflect.TypeFor[scenario.Statuses](),
		reflect.TypeFor[scenario.Rounds]():
		return list(ref("text"))
	case reflect.TypeFor[workload.Setting]():
		return ref("text")
	case reflect.TypeFor[workload.Mix]():
		return anyOf(mapOf(ref("text")), ref("text"))
	case reflect.TypeFor[workload.FlowDef]():
		return g.of(reflect.TypeFor[scenario.Body]())
	case reflect.TypeFor[workload.Order]():
		return choice(workload.InOrder, workload.Random, workload.Skewed)
	case reflect.TypeFor[scenario.Assertions]():
		return list(anyOf(ref("text"), mapOf(ref("text"))))
	case reflect.TypeFor[scenario.Role]():
		return choice("a", "b", "c")
	case reflect.TypeFor[scenario.Given]():
		return g.named(t, func() *Schema {
			return anyOf(ref("text"), &Schema{Type: []string{"object"}, Others: ref("text"), Properties: map[string]*Schema{
				"kind": ref("text"), "as": choice("a", "b", "c"), "for": choice(scenario.Purposes()...), "prepared": ref("text"),
			}})
		})
	case reflect.TypeFor[checklist.ReplyTask]():
		return choice(checklist.ReplyTasks()...)
	case reflect.TypeFor[checklist.Operation]():
		return g.named(t, func() *Schema { return choice(checklist.AllOperations()...) })
	case reflect.TypeFor[target.OptIn]():
		return choice(append(target.OptIns(), target.Everything)...)
	case reflect.TypeFor[target.HostModel]():
		return choice(target.HostObjects, target.HostAttributes)
	case reflect.TypeFor[target.LetterCase]():
		return choice(target.PreserveCase, target.UpperCase, target.LowerCase)
	case reflect.TypeFor[target.DNSSECInterface]():
		return choice(target.DSData, target.KeyData)
	}
	return nil
}

// selfReading covers the ordered maps, and the structs that have a short form.
func (g *generator) selfReading(t reflect.Type) *Schema {
	if strings.HasPrefix(t.Name(), "Ordered[") {
		value, _ := t.Elem().FieldByName("Value")
		return mapOf(g.of(value.Type))
	}
	if t.Kind() != reflect.Struct {
		panic(fmt.Sprintf("%s reads itself: describe it in special", t))
	}
	long := t
	if globs, ok := t.FieldByName("globs"); ok {
		long = globs.Type
	}
	return g.named(t, func() *Schema { return anyOf(g.object(long), ref("text")) })
}
