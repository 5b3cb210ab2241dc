package report

import "github.com/eppspec/eppspec/internal/console"

type loadView struct {
	pageView
	Tables []console.Table
}

func (r *Result) loadView() loadView { return loadView{r.pageView(), r.loadTables()} }
