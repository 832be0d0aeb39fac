/* An IPAMIR solver that tries every assignment of up to 16 variables.
 *
 *   cc -shared -fPIC -O1 -o libsolver.so ipamir_solver.c
 *
 * Each of -DSTALE_BOUND, -DCRASH and -DHANG plants a fault, for `verifier incremental` to find.
 */
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>

enum { MAX_VARIABLES = 16, MAX_CLAUSES = 4096 };

/* A set of literals: by sign, a mask of variables. */
typedef struct { uint32_t positive, negative; } Literals;

typedef struct {
  Literals clauses[MAX_CLAUSES + 1], assumed;
  uint64_t if_true[MAX_VARIABLES + 1], if_false[MAX_VARIABLES + 1], cost, lower_bound;
  uint32_t model;
  int variables, count, solves, too_large;
} Solver;

static int variable_of(Solver *s, int32_t literal) {
  if (abs(literal) > MAX_VARIABLES) return s->too_large = 1;
  if (abs(literal) > s->variables) s->variables = abs(literal);
  return abs(literal);
}

static void insert(Solver *s, Literals *set, int32_t literal) {
  *(literal > 0 ? &set->positive : &set->negative) |= 1u << variable_of(s, literal);
}

static int feasible(const Solver *s, uint32_t model) {
  for (const Literals *c = s->clauses; c < s->clauses + s->count; c++)
    if (!(c->positive & model) && !(c->negative & ~model)) return 0;
  return !(s->assumed.positive & ~model) && !(s->assumed.negative & model);
}

const char *ipamir_signature(void) { return "enumeration"; }
void *ipamir_init(void) { return calloc(1, sizeof(Solver)); }
void ipamir_release(void *s) { free(s); }

void ipamir_add_hard(Solver *s, int32_t literal) {
  if (literal) insert(s, &s->clauses[s->count], literal);
  else if (s->count < MAX_CLAUSES) s->count++;
  else s->too_large = 1;
}

void ipamir_add_soft_lit(Solver *s, int32_t literal, uint64_t weight) {
  uint64_t *place = (literal > 0 ? s->if_true : s->if_false) + variable_of(s, literal);
#ifdef CRASH
  if (s->solves && *place) raise(SIGSEGV);
#endif
#ifndef STALE_BOUND
  if (weight < *place) s->lower_bound = 0;
#endif
  *place = weight;
}

void ipamir_assume(Solver *s, int32_t literal) {
#ifdef HANG
  while (*(volatile int *)&s->solves) {}
#endif
  insert(s, &s->assumed, literal);
}

int ipamir_solve(Solver *s) {
  int found = 0;
  if (s->too_large) return 40;
  for (uint32_t model = 0; model < 2u << s->variables; model += 2) {
    if (!feasible(s, model)) continue;
    uint64_t cost = 0;
    for (int v = 1; v <= s->variables; v++) cost += (model >> v & 1 ? s->if_true : s->if_false)[v];
    if (!found || cost < s->cost) found = 1, s->cost = cost, s->model = model;
    if (cost <= s->lower_bound) break;
  }
  /* Only an optimum without assumptions bounds the later ones. */
  if (found && !s->assumed.positive && !s->assumed.negative) s->lower_bound = s->cost;
  s->assumed = (Literals){0, 0};
  s->solves++;
  return found ? 30 : 20;
}

uint64_t ipamir_val_obj(Solver *s) { return s->cost; }

int32_t ipamir_val_lit(Solver *s, int32_t literal) {
  return (int)(s->model >> variable_of(s, literal) & 1) == (literal > 0) ? literal : -literal;
}
