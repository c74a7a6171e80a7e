#pragma once

#include <algorithm>
#include <condition_variable>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "kernel/core/brief_lock.h"
#include "kernel/core/budget.h"

namespace netbody {

/// The shared shapes that were used last, within a bound on their triangles. Safe to use from several
/// threads. When the newer generation is full it replaces the older, which drops all that
/// was not used in between. A million triangles are some 50 MB of meshes.
template <class Key, class Value, std::size_t kTrianglesPerGeneration = 1'000'000>
class RecentCache {
 public:
  std::optional<Value> find(const Key& key) {
    const auto lock = brief_lock(mutex_);
    return recall(key);
  }

  /// The known value, or else that of `make`, which gives it with its triangles. A thread that wants the same
  /// key meanwhile waits for it, so `make` must not come to need its own result.
  template <class Make>
  Value obtain(Key key, const Make& make) {
    auto lock = brief_lock(mutex_);
    made_.wait(lock,
               [&] { return std::ranges::none_of(making_, [&](const Key* one) { return *one == key; }); });
    if (std::optional<Value> known = recall(key)) return *std::move(known);

    making_.push_back(&key);
    const auto end_making = [&] {
      lock = brief_lock(mutex_);
      std::erase(making_, &key);
      made_.notify_all();
    };
    lock.unlock();
    std::optional<std::pair<Value, std::size_t>> made;
    try {
      made = make();
    } catch (...) {
      end_making();
      throw;
    }
    end_making();
    return keep(std::move(key), std::move(made->first), made->second);
  }

  /// Gives back the value that stays, which is another thread's if that came first.
  Value insert(const Key& key, Value value, std::size_t triangles) {
    const auto lock = brief_lock(mutex_);
    return keep(key, std::move(value), triangles);
  }

 private:
  std::optional<Value> recall(const Key& key) {
    if (const auto found = newer_.find(key); found != newer_.end()) return found->second.first;
    auto node = older_.extract(key);
    if (!node) return std::nullopt;
    return keep(std::move(node.key()), std::move(node.mapped().first), node.mapped().second);
  }

  Value keep(Key key, Value&& value, std::size_t triangles) {
    if (triangles_ > kTrianglesPerGeneration) {
      older_ = std::exchange(newer_, {});
      triangles_ = 0;
    }
    triangles_ += TriangleBudget::kShape + triangles;
    return newer_.try_emplace(std::move(key), std::move(value), triangles).first->second.first;
  }

  std::mutex mutex_;
  std::condition_variable made_;
  std::vector<const Key*> making_;
  std::map<Key, std::pair<Value, std::size_t>> newer_, older_;
  std::size_t triangles_ = 0;  ///< In newer_.
};

}  // namespace netbody
