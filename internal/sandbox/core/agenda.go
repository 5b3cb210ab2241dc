package core

import (
	"container/heap"
	"time"
)

// At schedules an action, from an operation or from another action. No timer
// runs: whoever next takes the registry's lock first does all that is due.
func (r *Registry) At(due time.Time, action func()) {
	r.agenda.serial++
	heap.Push(&r.agenda, task{due, r.agenda.serial, action})
}

type task struct {
	due    time.Time
	serial uint64
	action func()
}

type agenda struct {
	tasks  []task
	serial uint64
}

func (a *agenda) runUntil(now time.Time) {
	for len(a.tasks) > 0 && !a.tasks[0].due.After(now) {
		heap.Pop(a).(task).action()
	}
}

func (a *agenda) Len() int      { return len(a.tasks) }
func (a *agenda) Swap(i, j int) { a.tasks[i], a.tasks[j] = a.tasks[j], a.tasks[i] }
func (a *agenda) Push(next any) { a.tasks = append(a.tasks, next.(task)) }

func (a *agenda) Less(i, j int) bool {
	if order := a.tasks[i].due.Compare(a.tasks[j].due); order != 0 {
		return order < 0
	}
	return a.tasks[i].serial < a.tasks[j].serial
}

func (a *agenda) Pop() any {
	end := len(a.tasks) - 1
	last := a.tasks[end]
	a.tasks[end] = task{}
	a.tasks = a.tasks[:end]
	return last
}
