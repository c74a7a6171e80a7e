// Keeps two threads from working on the same representation map.
//
// An element claims each map that it is the first to read, until it has been meshed. An element that needs
// such a map meanwhile is put off, so that its thread can do other work. No result depends on this.
#pragma once

#include <map>
#include <mutex>

#include "io/step/instance.h"
#include "kernel/core/brief_lock.h"

namespace netbody::ifc {

/// Thrown to put an element off. It is no std::exception, since it must pass all that catches errors.
struct MapIsClaimed {};

/// Safe to use from several threads.
class MapClaims {
 public:
  /// The claims of the elements that one thread has read in one go. They end with it.
  class Holder {
   public:
    explicit Holder(MapClaims& all) : all_(all) {}
    ~Holder() {
      if (!holds_any_) return;
      const auto lock = brief_lock(all_.mutex_);
      std::erase_if(all_.holders_, [this](const auto& claim) { return claim.second == this; });
    }
    Holder(const Holder&) = delete;
    Holder& operator=(const Holder&) = delete;

    /// Throws MapIsClaimed if another holder has the map. Otherwise claims it if it `is_new`.
    void use(step::Id map, bool is_new) {
      const auto lock = brief_lock(all_.mutex_);
      const auto claim = is_new ? all_.holders_.try_emplace(map, this).first : all_.holders_.find(map);
      if (claim != all_.holders_.end() && claim->second != this) throw MapIsClaimed();
      holds_any_ = holds_any_ || is_new;
    }

    bool holds_any() const { return holds_any_; }

   private:
    MapClaims& all_;
    bool holds_any_ = false;
  };

 private:
  std::mutex mutex_;
  std::map<step::Id, const Holder*> holders_;
};

}  // namespace netbody::ifc
