#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

#include <perturb/detail/platform.hpp>

#include "common/pages.hpp"

namespace perturb::detail {

/// A vector of plain data whose first N items need no allocation, so that a small call makes hardly any.
template <class T, std::size_t N>
  requires std::is_trivially_copyable_v<T>
class SmallVector {
 public:
  using value_type = T;

  SmallVector() {}  // NOLINT(modernize-use-equals-default): that would be deleted, for the union.
  /// The items are left unwritten, as by `resize_for_overwrite`.
  explicit SmallVector(std::size_t size) { resize_for_overwrite(size); }
  SmallVector(std::size_t size, const T& value) { assign(size, value); }
  SmallVector(SmallVector&& other) noexcept { *this = std::move(other); }
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (begin_ != local_) std::free(begin_);
    const bool is_local = other.begin_ == other.local_;
    if (is_local) std::memcpy(static_cast<void*>(local_), other.begin_, other.size() * sizeof(T));
    begin_ = is_local ? local_ : other.begin_;
    end_ = begin_ + other.size();
    limit_ = is_local ? local_ + N : other.limit_;
    other.begin_ = other.end_ = other.local_;
    other.limit_ = other.local_ + N;
    return *this;
  }
  ~SmallVector() {
    if (begin_ != local_) std::free(begin_);
  }

  std::size_t size() const { return end_ - begin_; }
  bool empty() const { return end_ == begin_; }
  T* begin() { return begin_; }
  T* end() { return end_; }
  const T* begin() const { return begin_; }
  const T* end() const { return end_; }
  T& operator[](std::size_t i) { return begin_[checked(i)]; }
  const T& operator[](std::size_t i) const { return begin_[checked(i)]; }
  T& back() { return (*this)[size() - 1]; }

  void clear() { end_ = begin_; }
  void pop_back() { end_ = &back(); }
  PERTURB_INLINE void push_back(T item) {
    if (end_ == limit_) [[unlikely]]
      grow(2 * size());
    *end_++ = item;
  }
  void reserve(std::size_t count) {
    if (count > static_cast<std::size_t>(limit_ - begin_)) grow(std::max(count, 2 * size()));
  }
  void resize_for_overwrite(std::size_t count) {
    reserve(count);
    end_ = begin_ + count;
  }
  void resize(std::size_t count, T value) {
    const std::size_t kept = std::min(count, size());
    resize_for_overwrite(count);
    std::fill(begin_ + kept, end_, value);
  }
  void assign(std::size_t count, T value) {
    clear();
    resize(count, value);
  }

 private:
  std::size_t checked(std::size_t i) const {
#ifdef _GLIBCXX_ASSERTIONS
    if (i >= size()) std::abort();
#endif
    return i;
  }

  /// Unlike a copy, realloc can move whole pages.
  PERTURB_NOINLINE void grow(std::size_t capacity) {
    const std::size_t count = size();
    void* items = std::realloc(begin_ == local_ ? nullptr : static_cast<void*>(begin_), capacity * sizeof(T));
    if (items == nullptr) throw std::bad_alloc();
    if (begin_ == local_) {
      prefer_huge_pages(items, capacity * sizeof(T));  // Only here: moving huge pages stalls every thread.
      std::memcpy(items, begin_, count * sizeof(T));
    }
    begin_ = static_cast<T*>(items);
    end_ = begin_ + count;
    limit_ = begin_ + capacity;
  }

  T *begin_ = local_, *end_ = local_, *limit_ = local_ + N;
  union {
    T local_[N];
  };
};

}  // namespace perturb::detail
