package search

// Freeze opens the index as it is on disk and keeps it from following the store.
func (x *Index) Freeze() error {
	x.patience = 0
	for _, l := range []*lane{x.records, x.labels} {
		l.started = true
		if err := l.reopen(x.life); err != nil {
			return err
		}
		x.running.Go(func() {
			<-x.life.Done()
			l.closeEngine()
		})
	}
	return nil
}
