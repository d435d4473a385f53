// Plans a network, admits one more unit, and releases it again: provision NETWORK FROM TO
#include <hitless/hitless_c.h>
#include <stdio.h>
#include <stdlib.h>

static void check(hitless_error* error) {
  if (error == NULL) return;
  fprintf(stderr, "%s\n", hitless_error_message(error));
  hitless_error_free(error);
  exit(1);
}

static void show_cost(const char* when, const hitless_planner* planner) {
  double cost = 0;
  check(hitless_planner_cost(planner, &cost));
  printf("%s: cost %g\n", when, cost);
}

int main(int count, char** words) {
  if (count != 4) return 2;
  hitless_network* network = NULL;
  hitless_planner* planner = NULL;
  hitless_change* change = NULL;
  int32_t from = 0;
  int32_t to = 0;
  check(hitless_network_load(words[1], &network));
  check(hitless_planner_new(network, NULL, &planner));
  hitless_network_free(network);
  check(hitless_planner_node(planner, words[2], &from));
  check(hitless_planner_node(planner, words[3], &to));
  show_cost("planned", planner);

  check(hitless_planner_admit(planner, from, to, 1, &change));
  for (size_t i = 0; i < hitless_change_step_count(change); ++i) {
    const hitless_step step = hitless_change_step(change, i);
    for (size_t j = 0; j < step.added_count; ++j) printf("one more unit on span %d\n", step.added[j].span);
  }
  hitless_change_free(change);
  show_cost("admitted", planner);

  check(hitless_planner_release(planner, from, to, 1, NULL, 0, NULL));
  show_cost("released", planner);
  hitless_planner_free(planner);
  return 0;
}
