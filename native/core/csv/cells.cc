#include "core/csv/cells.h"

#include <bit>
#include <cmath>
#include <limits>

#include "core/csv/numbers.h"
#include "core/csv/times.h"
#include "core/runtime/prefetch.h"
#include "kernels/decimals.h"

namespace kindling::csv {
namespace {

constexpr double kNull = std::numeric_limits<double>::quiet_NaN();

bool storeNumber(const Target& target, size_t at, std::string_view text, Shapes& seen) {
  const std::optional<Number> number = parseNumber(text, target.decimalMark);
  if (!number || ((number->shapes & shape::kGrouped) != 0 && !target.allowsGroups)) return false;
  if (!target.declared) {
    Shapes foreign = shape::kCode;
    if (target.reading == Reading::kInt64) foreign |= shape::kReal;
    if (target.reading == Reading::kNumber) foreign |= shape::kPast53Bits;
    if ((number->shapes & foreign) != 0) return false;
  }
  seen |= number->shapes;
  switch (target.reading) {
    case Reading::kInt64:
      target.integers[at] = number->whole.value_or(0);
      return number->whole.has_value();
    case Reading::kInteger:
      target.values[at] = number->value + 0;
      return number->whole && number->value >= -target.limit && number->value < target.limit;
    case Reading::kNumber:
      target.values[at] = (number->shapes & shape::kReal) != 0 ? number->value : number->value + 0;
      return true;
    case Reading::kFloat:
      target.values[at] = static_cast<float>(number->value);
      return true;
    default:
      target.values[at] = number->value;
      return true;
  }
}

bool storeTime(const Target& target, size_t at, std::string_view text) {
  std::optional<Time> time = parseTime(text, target.dateOrder == DateOrder::kDayFirst);
  if (time && target.dateOrder == DateOrder::kUnknown) {
    const std::optional<Time> other = parseTime(text, true);
    if (!other || other->micros != time->micros) return false;
  }
  if (!time && target.declared) time = parseCompactDate(text);
  if (!time) return false;
  target.values[at] = static_cast<double>(time->micros);
  if (target.reading == Reading::kTimestamp || !time->hasTimeOfDay) return true;
  return target.declared && time->micros % kMicrosPerDay == 0;
}

bool store(const Target& target, size_t at, std::string_view text, Shapes& seen) {
  switch (target.reading) {
    case Reading::kEmpty:
      return false;
    case Reading::kBoolean: {
      const std::optional<bool> truth = target.declared ? parseAnyBoolean(text) : parseTrueOrFalse(text);
      target.values[at] = truth.value_or(false) ? 1 : 0;
      return truth.has_value();
    }
    case Reading::kDate:
    case Reading::kTimestamp:
      return storeTime(target, at, text);
    default:
      return storeNumber(target, at, text, seen);
  }
}

// A copy that lasts as long as the chunk's result.
std::string_view kept(std::string_view text, ChunkResult& result) {
  std::string& copy = result.unescaped.emplace_back(text);
  copy.append(Entry::kKeyBytes, ' ');
  return {copy.data(), text.size()};
}

}  // namespace

struct CellReader::Column {
  const Target& target;
  size_t position;
  size_t firstRow;
  size_t rows;
  Piece& piece;
  ChunkResult& result;
};

ChunkResult CellReader::read(const Chunk& chunk, const Layout& layout, std::span<const Target> targets) {
  ChunkResult result;
  // The text is read in strides, and each column's share of a chunk is short.
  fetchIntoL2(std::as_bytes(std::span(window_.text + chunk.begin, chunk.end - chunk.begin)));
  records_.load(chunk);
  records_.keepRows(layout, result.faults);
  result.rows = records_.all().size();
  if (result.rows == 0) return result;
  result.pieces.resize(targets.size());
  interners_.resize(targets.size());
  for (std::vector<uint32_t>* scratch : {&begins_, &ends_, &others_}) scratch->resize(result.rows);
  for (size_t position = 0; position < targets.size(); ++position) {
    const Column column{targets[position],       position, chunk.firstRecord, result.rows,
                        result.pieces[position], result};
    if (position + 1 < targets.size() && !targets[position + 1].values.empty()) {
      fetchIntoL2(std::as_bytes(targets[position + 1].values.subspan(chunk.firstRecord, result.rows)));
    }
    switch (column.target.reading) {
      case Reading::kSkip:
        break;
      case Reading::kInteger:
      case Reading::kInt64:
      case Reading::kNumber:
      case Reading::kFloat:
      case Reading::kDouble:
        readNumbers(column);
        break;
      case Reading::kDate:
      case Reading::kTimestamp:
        readTimes(column);
        break;
      case Reading::kText:
        readText(column);
        break;
      default:
        for (size_t row = 0; row < column.rows; ++row) readCell(column, row);
    }
  }
  return result;
}

std::span<const Entry> CellReader::entriesOf(size_t column) const {
  if (column >= interners_.size()) return {};
  const std::optional<Interner>& interner = interners_[column];
  return interner ? interner->entries() : std::span<const Entry>();
}

// Finds each row's field, less the blank or the quotes that some files put around every one.
void CellReader::locateFields(size_t column) {
  const std::vector<Record>& rows = records_.all();
  records_.locate(column, begins_.data(), ends_.data());
  if (records_.isVerbatim()) return;
  for (size_t row = 0; row < rows.size(); ++row) {
    if (ends_[row] - begins_[row] < 2) continue;
    const char first = window_.text[begins_[row]];
    const bool quoted = first == dialect_.quote && window_.text[ends_[row] - 1] == first;
    begins_[row] += quoted || first == ' ' ? 1 : 0;
    ends_[row] -= quoted ? 1 : 0;
  }
}

void CellReader::readNumbers(const Column& column) {
  const Target& target = column.target;
  const bool isInt64 = target.reading == Reading::kInt64;
  if (isInt64) doubles_.assign(column.rows, 0);
  const std::span<double> out = isInt64 ? doubles_ : target.values.subspan(column.firstRow, column.rows);
  locateFields(column.position);

  const DecimalsRead read =
      context_.kernels<DecimalKernels>().read(window_.text, begins_.data(), ends_.data(), column.rows,
                                              target.decimalMark, out.data(), others_.data());

  const bool mayMisfit =
      (isInt64 || target.reading == Reading::kInteger) && (read.hasMark || read.largest >= target.limit);
  // Exactly 2^31 is past 32 bits only if it is positive.
  if (mayMisfit || read.largest == 0x1p31) {
    for (size_t row = 0; row < column.rows; ++row) readCell(column, row);
    return;
  }
  for (size_t row = 0; isInt64 && row < column.rows; ++row) {
    // The value of a field that the kernel left to us may be anything.
    target.integers[column.firstRow + row] = std::abs(out[row]) < 0x1p53 ? static_cast<int64_t>(out[row]) : 0;
  }
  column.piece.shapes |= (read.hasMark ? shape::kReal : 0) | (read.largest > 0x1p31 ? shape::kPast32Bits : 0);
  for (size_t k = 0; k < read.others; ++k) readCell(column, others_[k]);
  // The kernel keeps the sign of -0, which no integer has.
  if (target.reading == Reading::kInteger || target.reading == Reading::kNumber) {
    for (size_t row = 0; row < out.size(); ++row) {
      if (std::bit_cast<uint64_t>(out[row]) == std::bit_cast<uint64_t>(-0.0)) readCell(column, row);
    }
  }
  for (size_t row = 0; !dialect_.nullValues.empty() && row < column.rows; ++row) {
    if (records_.isNullValue(window_.slice(begins_[row], ends_[row]))) readCell(column, row);
  }
  if (target.reading == Reading::kFloat) {
    for (double& value : out) value = static_cast<float>(value);
  }
}

void CellReader::readTimes(const Column& column) {
  const Target& target = column.target;
  locateFields(column.position);
  for (size_t row = 0; row < column.rows; ++row) {
    Time time{};
    if (dialect_.nullValues.empty() && parseIsoTime(window_.slice(begins_[row], ends_[row]), time) &&
        (target.reading == Reading::kTimestamp || !time.hasTimeOfDay)) {
      target.values[column.firstRow + row] = static_cast<double>(time.micros);
    } else {
      readCell(column, row);
    }
  }
}

void CellReader::readText(const Column& column) {
  const bool verbatim = records_.isVerbatim();
  const bool hasNullValues = !dialect_.nullValues.empty();
  const std::span<int32_t> codes = column.target.codes.subspan(column.firstRow, column.rows);
  records_.locate(column.position, begins_.data(), ends_.data());
  std::optional<Interner>& own = interners_[column.position];
  Interner& interner = own ? *own : own.emplace(column.target.shares, column.rows);
  for (size_t row = 0; row < codes.size(); ++row) {
    std::string_view text = window_.slice(begins_[row], ends_[row]);
    bool isNull = text.empty();
    if (!verbatim) {
      const Content content = records_.content(text);
      text = content.unescaped ? kept(content.text, column.result) : content.text;
      isNull = text.empty() && (!content.quoted || dialect_.quotedEmptyIsNull);
    }
    codes[row] = isNull || (hasNullValues && records_.isNullValue(text)) ? -1 : interner.add(text);
  }
}

// Any cell but text, in any spelling.
void CellReader::readCell(const Column& column, size_t row) {
  const Target& target = column.target;
  const Record& record = records_.all()[row];
  const Content content = records_.content(records_.field(record, column.position));
  const std::string_view text = trimmed(content.text);
  const size_t at = column.firstRow + row;
  const bool isNull = text.empty() || records_.isNullValue(text);
  if (!isNull && store(target, at, text, column.piece.shapes)) return;

  if (target.reading == Reading::kInt64) {
    target.integers[at] = 0;
  } else {
    target.values[at] = kNull;
  }
  target.nulls[at] = 1;
  column.piece.hasNulls = true;
  if (isNull || (isMissingWord(text) && (target.declared || target.reading != Reading::kEmpty))) return;
  column.result.faults.push_back(records_.fault(FaultKind::kMisfit, record, column.position));
  column.result.misfitRows.push_back(static_cast<uint32_t>(row));
}

}  // namespace kindling::csv
