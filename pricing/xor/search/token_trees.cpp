#include "pricing/xor/search/token_trees.h"

#include <utility>

#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

double TokenTrees::play(const Game& game, std::vector<TokenMove>& moves, Budget& budget) {
  const Board& board = game.board;
  const TokenSet all = (TokenSet{1} << game.starts.size()) - 1;
  gathered_.assign((all + 1) * board.places, {kInfinity});
  const auto at = [&](TokenSet tokens, int place) -> Gathering& {
    return gathered_[tokens * board.places + place];
  };
  for (std::size_t i = 0; i < game.starts.size(); ++i) at(TokenSet{1} << i, game.starts[i]).cost = 0;
  for (TokenSet tokens = 1; tokens <= all; ++tokens) {
    const TokenSet others = tokens & (tokens - 1);
    for (TokenSet part = others; part != 0; part = (part - 1) & others) {
      for (int place = 0; place < board.places; ++place) {
        const double cost = at(part, place).cost + at(tokens ^ part, place).cost;
        if (cost < at(tokens, place).cost) at(tokens, place) = {cost, -1, part};
      }
    }
    for (bool changed = true; std::exchange(changed, false); budget.spend(3 * std::ssize(board.lanes))) {
      for (int lane = static_cast<int>(board.lanes.size()) - 1; lane >= 0; --lane) {
        const double cost = at(tokens, board.lanes[lane].from).cost + game.price(tokens, lane);
        if (cost >= at(tokens, board.lanes[lane].to).cost) continue;
        at(tokens, board.lanes[lane].to) = {cost, lane};
        changed = true;
      }
    }
  }
  moves.clear();
  if (at(all, 0).cost < kInfinity) trace(board, all, 0, moves);
  return at(all, 0).cost;
}

void TokenTrees::trace(const Board& board, TokenSet tokens, int place, std::vector<TokenMove>& moves) const {
  const Gathering& last = gathered_[tokens * board.places + place];
  if (last.lane >= 0) {
    trace(board, tokens, board.lanes[last.lane].from, moves);
    moves.push_back({last.lane, tokens});
  } else if (last.part != 0) {
    trace(board, last.part, place, moves);
    trace(board, tokens ^ last.part, place, moves);
  }
}

}  // namespace hitless::pricing
