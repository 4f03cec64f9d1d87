#include "script/formula.h"
#define Multivariate Formula
#define script_multivariate formula_open
#define multivariate_at formula_value
#define multivariate_reply formula_reply
#define multivariate_holds formula_holds
#define multivariate_enclose formula_enclose_all
#define multivariate_let_underflow formula_let_underflow
#define multivariate_work formula_work
#define multivariate_record formula_record
