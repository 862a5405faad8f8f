package rif

// RelationCount is how many properties make a relation.
var RelationCount = len(relations)
