#include "engine/shrink.hpp"

#include <bit>

namespace perturb::detail {
namespace {

using Record = Choices::Record;

struct ChoiceShrinker {
  Record best;
  const std::function<std::optional<Record>(const Record&)>& draw;
  const std::function<bool(const Record&)>& fails;
  std::size_t last_size = 0;  ///< how many choices the latest attempt made

  bool attempt(const Record& record) {
    std::optional<Record> made = draw(record);
    last_size = made ? made->size() : best.size();
    if (!made || !(made->size() != best.size() ? made->size() < best.size() : *made < best) || !fails(*made))
      return false;
    best = std::move(*made);
    return true;
  }

  static Record without(Record record, std::size_t start, std::size_t count) {
    const auto first = record.begin() + static_cast<std::ptrdiff_t>(start);
    record.erase(first, first + static_cast<std::ptrdiff_t>(count));
    return record;
  }

  /// If lowering a choice makes the generator draw fewer, it is the length of a list. This lowers such
  /// choices, and tries dropping the items from each place in the list, not only from its end.
  void shorten_lists() {
    for (std::size_t i = 0; i < best.size(); ++i) {
      for (std::uint64_t step = best[i] < 1 << 20 ? best[i] : 0; i < best.size() && step > 0;) {
        Record shorter = best;
        shorter[i] -= step = std::min(step, best[i]);
        const std::size_t size = best.size();
        bool changed = step > 0 && attempt(shorter);
        if (step == 0 || last_size >= size) break;
        const std::size_t saved = size - last_size, stride = step == 1 && size < 256 ? 1 : saved;
        for (std::size_t start = i + 1; !changed && start + saved <= size; start += stride)
          changed = attempt(without(shorter, start, saved));
        if (!changed) step /= 2;
      }
    }
  }

  void drop_runs() {
    for (std::size_t run = best.size(); run > 0;
         run = run > 8 ? std::max<std::size_t>(run / 2, 8) : run - 1) {
      for (std::size_t start = 0; start + run <= best.size();) {
        if (!attempt(without(best, start, run))) start += run > 8 ? run : 1;
      }
    }
  }

  /// Lowers choice i, and with it all that are equal if `together`. Numbers with few bits come first, since
  /// they make round fractions.
  void lower(std::size_t i, bool together) {
    const auto to = [&](std::uint64_t value) {
      if (i >= best.size() || value >= best[i]) return false;
      Record other = best;
      if (together) std::ranges::replace(other, best[i], value);
      other[i] = value;
      return attempt(other);
    };
    const auto current = [&] { return i < best.size() ? best[i] : 0; };
    if (to(0) || to(1)) return;
    const bool is_fraction = current() >> 32 != 0;
    for (int bits = 1; is_fraction && bits <= 32; bits *= 2) {
      const int cut = std::max(static_cast<int>(std::bit_width(current())) - bits, 0);
      if (to(current() >> cut << cut) || to(((current() >> cut) + 1) << cut >> 1)) break;
    }
    for (std::uint64_t step = std::bit_floor(current()); step > 0; step /= 2) {
      while (step <= current() && to(current() - step)) continue;
    }
  }

  void run() {
    for (Record before; before != best;) {
      before = best;
      shorten_lists();
      drop_runs();
      for (std::size_t i = 0; i < best.size(); ++i) {
        const auto first = static_cast<std::size_t>(std::ranges::find(best, best[i]) - best.begin());
        if (first == i && std::ranges::count(best, best[i]) > 1) lower(i, true);
        lower(i, false);
      }
    }
  }
};

}  // namespace

void shrink_choices(Record record, const std::function<std::optional<Record>(const Record&)>& draw,
                    const std::function<bool(const Record&)>& fails) {
  ChoiceShrinker{std::move(record), draw, fails}.run();
}

}  // namespace perturb::detail
