package algebra

// Op is an operator or a built-in function.
type Op uint8

// The operators, then the functions. NumOps is how many there are.
const (
	OpOr Op = iota
	OpAnd
	OpNot
	OpEqual
	OpNotEqual
	OpLess
	OpLessOrEqual
	OpGreater
	OpGreaterOrEqual
	OpIn // the first argument is tested against the rest
	OpNotIn
	OpAdd
	OpSubtract
	OpMultiply
	OpDivide
	OpPlus // unary
	OpNegate
	OpBound // the argument is a Var; this is the first of the functions
	OpIf
	OpCoalesce
	OpSameTerm
	OpIsIRI // also isURI
	OpIsBlank
	OpIsLiteral
	OpIsNumeric
	OpStr
	OpLang
	OpLangDir
	OpHasLang
	OpHasLangDir
	OpDatatype
	OpIRI // also URI
	OpBNode
	OpStrDT
	OpStrLang
	OpStrLangDir
	OpUUID
	OpStrUUID
	OpStrLen
	OpSubstr
	OpUCase
	OpLCase
	OpStrStarts
	OpStrEnds
	OpContains
	OpStrBefore
	OpStrAfter
	OpEncodeForURI
	OpConcat
	OpLangMatches
	OpRegex
	OpReplace
	OpAbs
	OpRound
	OpCeil
	OpFloor
	OpRand
	OpNow
	OpYear
	OpMonth
	OpDay
	OpHours
	OpMinutes
	OpSeconds
	OpTimezone
	OpTZ
	OpMD5
	OpSHA1
	OpSHA256
	OpSHA384
	OpSHA512
	OpTriple // also <<( s p o )>>
	OpSubject
	OpPredicate
	OpObject
	OpIsTriple
	NumOps
)

// Variadic is the most arguments of an Op that takes any number.
const Variadic = -1

var signatures = [NumOps]struct {
	name        string
	least, most int
}{
	OpOr:             {"||", 2, Variadic},
	OpAnd:            {"&&", 2, Variadic},
	OpNot:            {"!", 1, 1},
	OpEqual:          {"=", 2, 2},
	OpNotEqual:       {"!=", 2, 2},
	OpLess:           {"<", 2, 2},
	OpLessOrEqual:    {"<=", 2, 2},
	OpGreater:        {">", 2, 2},
	OpGreaterOrEqual: {">=", 2, 2},
	OpIn:             {"in", 1, Variadic},
	OpNotIn:          {"notin", 1, Variadic},
	OpAdd:            {"+", 2, 2},
	OpSubtract:       {"-", 2, 2},
	OpMultiply:       {"*", 2, 2},
	OpDivide:         {"/", 2, 2},
	OpPlus:           {"+", 1, 1},
	OpNegate:         {"-", 1, 1},
	OpBound:          {"BOUND", 1, 1},
	OpIf:             {"IF", 3, 3},
	OpCoalesce:       {"COALESCE", 0, Variadic},
	OpSameTerm:       {"sameTerm", 2, 2},
	OpIsIRI:          {"isIRI", 1, 1},
	OpIsBlank:        {"isBLANK", 1, 1},
	OpIsLiteral:      {"isLITERAL", 1, 1},
	OpIsNumeric:      {"isNUMERIC", 1, 1},
	OpStr:            {"STR", 1, 1},
	OpLang:           {"LANG", 1, 1},
	OpLangDir:        {"LANGDIR", 1, 1},
	OpHasLang:        {"hasLANG", 1, 1},
	OpHasLangDir:     {"hasLANGDIR", 1, 1},
	OpDatatype:       {"DATATYPE", 1, 1},
	OpIRI:            {"IRI", 1, 1},
	OpBNode:          {"BNODE", 0, 1},
	OpStrDT:          {"STRDT", 2, 2},
	OpStrLang:        {"STRLANG", 2, 2},
	OpStrLangDir:     {"STRLANGDIR", 3, 3},
	OpUUID:           {"UUID", 0, 0},
	OpStrUUID:        {"STRUUID", 0, 0},
	OpStrLen:         {"STRLEN", 1, 1},
	OpSubstr:         {"SUBSTR", 2, 3},
	OpUCase:          {"UCASE", 1, 1},
	OpLCase:          {"LCASE", 1, 1},
	OpStrStarts:      {"STRSTARTS", 2, 2},
	OpStrEnds:        {"STRENDS", 2, 2},
	OpContains:       {"CONTAINS", 2, 2},
	OpStrBefore:      {"STRBEFORE", 2, 2},
	OpStrAfter:       {"STRAFTER", 2, 2},
	OpEncodeForURI:   {"ENCODE_FOR_URI", 1, 1},
	OpConcat:         {"CONCAT", 0, Variadic},
	OpLangMatches:    {"LANGMATCHES", 2, 2},
	OpRegex:          {"REGEX", 2, 3},
	OpReplace:        {"REPLACE", 3, 4},
	OpAbs:            {"ABS", 1, 1},
	OpRound:          {"ROUND", 1, 1},
	OpCeil:           {"CEIL", 1, 1},
	OpFloor:          {"FLOOR", 1, 1},
	OpRand:           {"RAND", 0, 0},
	OpNow:            {"NOW", 0, 0},
	OpYear:           {"YEAR", 1, 1},
	OpMonth:          {"MONTH", 1, 1},
	OpDay:            {"DAY", 1, 1},
	OpHours:          {"HOURS", 1, 1},
	OpMinutes:        {"MINUTES", 1, 1},
	OpSeconds:        {"SECONDS", 1, 1},
	OpTimezone:       {"TIMEZONE", 1, 1},
	OpTZ:             {"TZ", 1, 1},
	OpMD5:            {"MD5", 1, 1},
	OpSHA1:           {"SHA1", 1, 1},
	OpSHA256:         {"SHA256", 1, 1},
	OpSHA384:         {"SHA384", 1, 1},
	OpSHA512:         {"SHA512", 1, 1},
	OpTriple:         {"TRIPLE", 3, 3},
	OpSubject:        {"SUBJECT", 1, 1},
	OpPredicate:      {"PREDICATE", 1, 1},
	OpObject:         {"OBJECT", 1, 1},
	OpIsTriple:       {"isTRIPLE", 1, 1},
}

// String returns an operator's symbol or a function's keyword.
func (op Op) String() string { return signatures[op].name }

// Arity returns the least and the most arguments. The parser enforces both.
func (op Op) Arity() (least, most int) { return signatures[op].least, signatures[op].most }

// IsFunction reports whether op is written as a keyword before its arguments.
func (op Op) IsFunction() bool { return op >= OpBound }
