#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "pincer/support/text.hpp"

namespace pincer::detail {

/// A place in a text of any length, with a view ahead and a bounded memory of what lies behind.
class TextCursor {
public:
    TextCursor(TextReader reader, std::size_t memory) : reader_(std::move(reader)), memory_(memory) {}

    const std::string& name() const { return reader_.name(); }
    std::uint64_t offset() const { return dropped_ + at_; }
    std::uint64_t line() const { return line_; }

    /// Zero at the end: decoded text holds no zero byte.
    char peek(std::size_t ahead = 0) {
        return at_ + ahead < text_.size() || fill(ahead + 1) ? text_[at_ + ahead] : '\0';
    }
    /// The next `length` bytes, or all that remain. Valid until the cursor looks further.
    std::string_view view(std::size_t length) {
        fill(length);
        return std::string_view(text_).substr(at_, length);
    }
    /// Passes bytes that have been looked at.
    void skip(std::size_t length = 1) {
        for (; length > 0; --length) line_ += text_[at_++] == '\n';
    }
    /// Passes `text` if it comes next.
    bool take(std::string_view text) {
        if (peek() != text.front() || view(text.size()) != text) return false;
        skip(text.size());
        return true;
    }

    void forget_before(std::uint64_t offset) { needed_from_ = offset; }
    /// Empty if its start has been forgotten.
    std::string_view between(std::uint64_t begin, std::uint64_t end) const {
        return begin < dropped_ ? "" : std::string_view(text_).substr(begin - dropped_, end - begin);
    }

private:
    bool fill(std::size_t length) {
        while (at_ + length > text_.size()) {
            // Dropping at least half of the buffer moves each byte only once, on average.
            const std::uint64_t oldest = std::max(needed_from_, offset() - std::min(offset(), memory_));
            if (oldest > dropped_ + text_.size() / 2) {
                text_.erase(0, oldest - dropped_);
                at_ -= oldest - dropped_;
                dropped_ = oldest;
            }
            if (!reader_.read(text_)) return false;
        }
        return true;
    }

    TextReader reader_;
    std::uint64_t memory_;
    std::string text_;
    std::size_t at_ = 0;
    std::uint64_t dropped_ = 0;
    std::uint64_t needed_from_ = 0;
    std::uint64_t line_ = 1;
};

}  // namespace pincer::detail
