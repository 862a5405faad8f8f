package registry

// OwnDefaultGraph reports whether queries have the strict W3C dataset, whose
// default graph is not the union of all graphs.
func (r *Registry) OwnDefaultGraph() bool { return r.ownDefaultGraph }
