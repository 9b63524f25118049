#include "binding/layouts/matrix.h"

namespace kindling::binding {
namespace {

Block readBlock(const Args& args, size_t rows) {
  Block block;
  block.kind = args.choice<Block::Kind>("kind", {"numeric", "oneHot", "sparse", "dense"});
  block.size = block.kind == Block::Kind::kNumeric ? 1 : args.count("size");
  switch (block.kind) {
    case Block::Kind::kNumeric:
      block.values = args.array<double>("values", rows);
      break;
    case Block::Kind::kOneHot:
      block.values = args.array<double>("codes", rows);
      block.scales = args.optionalArray<double>("scales", block.size);
      break;
    case Block::Kind::kSparse:
      block.values = args.array<double>("values");
      block.indices = args.array<int32_t>("indices", block.values.size());
      block.offsets = args.array<double>("offsets", rows + 1);
      block.scales = args.optionalArray<double>("scales", block.size);
      break;
    case Block::Kind::kDense:
      block.values = args.array<double>("values", rows * block.size);
      break;
  }
  return block;
}

}  // namespace

Matrix readMatrix(const Args& args) {
  Matrix matrix;
  matrix.rows = args.count("length");
  const std::vector<Args> blocks = args.objects("blocks");
  matrix.blocks.reserve(blocks.size());
  for (const Args& blockArgs : blocks) {
    Block& block = matrix.blocks.emplace_back(readBlock(blockArgs, matrix.rows));
    block.firstSlot = matrix.slots;
    matrix.slots += block.size;
  }
  require(matrix.slots <= kMaxRows, "fewer than 2^31 slots");
  return matrix;
}

Value cellValue(const std::optional<Cell>& cell) {
  return cell ? Value().with("row", cell->row).with("slot", cell->slot).with("value", cell->value) : Value();
}

}  // namespace kindling::binding
