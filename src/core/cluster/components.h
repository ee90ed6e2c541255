// Connected components of a graph whose vertices are any 64-bit numbers.
//
// A hash table numbers the vertices as they appear, and union-find joins the numbers: time close
// to linear in the edges, and no recursion however long a chain is.
#pragma once

#include <cstdint>

#include "core/host.h"
#include "core/memory.h"

namespace editdist {

class Components {
 public:
  struct Vertex {
    std::int64_t id;
    std::int64_t smallest_id;  // Of its component, once solved.
  };

  // At most 2^30 edges.
  explicit Components(std::size_t max_edges);

  void add_edge(std::int64_t a, std::int64_t b);

  // Call once, after the last edge.
  void solve();

  // In order of first appearance.
  const Buffer<Vertex>& vertices() const { return vertices_; }

 private:
  std::uint32_t number_of(std::int64_t id);

  Buffer<Vertex> vertices_;
  Buffer<std::uint32_t> slots_;  // Numbers of vertices, by open addressing.
  Buffer<std::uint32_t> ends_;   // Two numbers for each edge.
  Pacer pacer_;
};

}  // namespace editdist
