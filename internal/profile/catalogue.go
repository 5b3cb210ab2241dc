package profile

import "github.com/eppspec/eppspec/internal/casebook"

// LoadCatalogue lists a dialect's built-in cases, and those in the given folders.
func LoadCatalogue(dialect string, own ...string) (Catalogue, error) {
	library, err := casebook.Load(dialect)
	if err != nil {
		return Catalogue{}, err
	}
	isBuiltIn := map[string]bool{}
	for _, c := range library.Cases {
		isBuiltIn[c.ID] = true
	}
	if len(own) > 0 {
		if library, err = casebook.Load(dialect, own...); err != nil {
			return Catalogue{}, err
		}
	}
	catalogue := Catalogue{Digest: library.Digest}
	for _, c := range library.Cases {
		catalogue.Cases = append(catalogue.Cases, Case{ID: c.ID, Spec: c.Spec, Labels: c.Labels, Source: c.String(), Custom: !isBuiltIn[c.ID]})
	}
	return catalogue, nil
}
