// Ball arithmetic, and the oracle that follows a reference with it.
#include "ball.hpp"
#include "oracle.hpp"

namespace perturb {
namespace detail {
namespace {

thread_local long precision = 256;

/// Two errors add up to at most twice the larger.
long joint(long a, long b) {
  const long larger = std::max(a, b);
  return larger < Ball::none / 2 ? Ball::none : larger + 1;
}

/// Cuts the centre to the working precision.
Real make(Dyadic centre, long error = Ball::none) {
  if (const long excess = centre.width() - precision; excess > 0) {
    centre.mantissa >>= excess;
    centre.exponent += excess;
    error = joint(error, centre.exponent);
  }
  return Real(std::make_shared<const Ball>(Ball{std::move(centre), error}));
}

}  // namespace

std::vector<Real> work_at(long bits, std::span<const Dyadic> numbers) {
  precision = bits;
  std::vector<Real> reals;
  reals.reserve(numbers.size());
  for (const Dyadic& number : numbers) reals.push_back(make(number));
  return reals;
}

}  // namespace detail

using detail::Ball;
using detail::Dyadic;
using detail::joint;
using detail::make;

Real::Real(double value) {
  if (!std::isfinite(value)) throw InvalidInput("a reference uses a constant that is not finite");
  *this = make(Dyadic(value));
}

Real Real::integer(detail::DoubleWord magnitude, bool negative) {
  const mpz_class size = (detail::big_integer(magnitude.high) << 64) + detail::big_integer(magnitude.low);
  return make({negative ? mpz_class(-size) : size, 0});
}

int Real::sign() const { return ball_->excludes_zero() ? ball_->centre.sign() : throw detail::TooClose{}; }

Real operator-(const Real& a) { return make(-a.ball_->centre, a.ball_->error); }

Real abs(const Real& a) { return a.ball_->centre.sign() < 0 ? -a : a; }

Real operator+(const Real& a, const Real& b) {
  return make(a.ball_->centre + b.ball_->centre, joint(a.ball_->error, b.ball_->error));
}

// (a + s)(b + t) - ab = at + bs + st.
Real operator*(const Real& a, const Real& b) {
  const Ball &p = *a.ball_, &q = *b.ball_;
  return make(p.centre * q.centre, joint(joint(p.size() + q.error, q.size() + p.error), p.error + q.error));
}

// |1/(b + t) - 1/b| = |t| / |b (b + t)|, and the integer division loses less than one unit.
Real operator/(const Real& a, const Real& b) {
  b.sign();
  const Ball& q = *b.ball_;
  const long shift = detail::precision + q.centre.width(), unit = -shift - q.centre.exponent;
  return a *
         make({(mpz_class(1) << shift) / q.centre.mantissa, unit}, joint(unit, q.error - 2 * q.size() + 3));
}

// |sqrt(a + s) - sqrt(a)| <= |s| / sqrt(a), and the integer root loses less than one unit.
Real sqrt(const Real& a) {
  if (a.sign() < 0) throw InvalidInput("the square root of a negative number");
  const Ball& p = *a.ball_;
  long shift = 2 * detail::precision - p.centre.width();
  shift = std::max(shift, 0L) + ((p.centre.exponent - std::max(shift, 0L)) & 1);
  const long unit = (p.centre.exponent - shift) / 2;
  return make({sqrt(mpz_class(p.centre.mantissa << shift)), unit},
              joint(unit, p.error - ((p.size() - 1) >> 1)));
}

namespace detail::oracle {
namespace {

std::optional<Outcome> attempt(const Reference& reference, const std::vector<Dyadic>& x, long bits,
                               int level) {
  try {
    return Outcome{Outcome::Kind::value, reference(work_at(bits, x)), level};
  } catch (const TooClose&) {
    return std::nullopt;
  } catch (const InvalidInput& error) {
    return Outcome{Outcome::Kind::invalid_input, 0, level, error.what()};
  }
}

/// Scaled by 2^-lowest, the numbers are integers of at most this many bits, and so is 1.
long span_of(const std::vector<Dyadic>& x) {
  long highest = 1, lowest = 0;
  for (const Dyadic& c : x) {
    if (c.sign() == 0) continue;
    highest = std::max(highest, c.top());
    lowest = std::min(lowest, c.exponent);
  }
  return highest - lowest;
}

}  // namespace

std::optional<Outcome> follow(const Reference& reference, const Sites& sites, Generator generator,
                              int patience) {
  std::vector<Dyadic> x(sites.coordinates.begin(), sites.coordinates.end());
  const long affordable = 40000L * patience * patience;
  // The next infinitesimal is 2^-depth. It is brought in once that many bits have failed to decide.
  long depth = 4L * patience * (span_of(x) + 32), bits = 256;
  for (int level = 0; level < 8;) {
    for (; bits < depth; bits *= 3) {
      if (bits > affordable) return std::nullopt;
      if (auto outcome = attempt(reference, x, bits, level)) return outcome;
    }
    if (auto outcome = attempt(reference, x, depth, level)) return outcome;
    std::vector<std::int64_t> y;
    do {
      y = displacement(sites, generator, ++level);
    } while (level < 8 && std::ranges::all_of(y, [](std::int64_t word) { return word == 0; }));
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = x[i] + Dyadic(big_integer(y[i]), -depth);
    bits = depth * 3 / 2;
    depth *= 8L * patience;
  }
  return std::nullopt;
}

}  // namespace detail::oracle
}  // namespace perturb
