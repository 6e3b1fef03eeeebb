#include "cli/html/document.h"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>

#include "brep/refusal.h"
#include "cli/html/assets.h"
#include "cli/output/escape.h"
#include "cli/output/json.h"

namespace unmill::cli {
namespace {

std::string_view asset(std::string_view name) {
    const std::span<const Asset> assets = page_assets();
    const auto found = std::ranges::find(assets, name, &Asset::name);
    if (found == assets.end()) throw std::logic_error(fmt::format("the page has no file '{}'", name));
    return found->text;
}

std::string html_escaped(std::string_view text) {
    std::string escaped;
    for (const char byte : text) {
        const bool is_markup = byte == '<' || byte == '>' || byte == '&';
        escaped += is_markup ? fmt::format("&#{};", int{byte}) : std::string(1, byte);
    }
    return escaped;
}

std::string base64(std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t start = 0; start < bytes.size(); start += 3) {
        const std::string_view group = bytes.substr(start, 3);
        std::uint32_t bits = 0;
        for (std::size_t i = 0; i < 3; ++i)
            bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
        for (std::size_t i = 0; i < 4; ++i)
            text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
    }
    return text;
}

std::string deflated(std::string_view bytes) {
    uLongf size = compressBound(bytes.size());
    std::string packed(size, '\0');
    if (compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
                 bytes.size()) != Z_OK)
        throw std::bad_alloc();
    packed.resize(size);
    return packed;
}

/// A browser loads no module from beside a local file, so each is a data address, imported as "unmill/PATH".
std::string import_map() {
    std::string text;
    JsonWriter json(text);
    json.object([&] {
        json.object("imports", [&] {
            for (const Asset& file : page_assets())
                if (file.name.ends_with(".js"))
                    json.field(fmt::format("unmill/{}", file.name),
                               "data:text/javascript;base64," +
                                   base64(fmt::format("{}//# sourceURL={}", file.text, file.name)));
        });
    });
    return text;
}

}  // namespace

void check_can_make_pages() {
    if (page_assets().empty())
        throw Refusal(RefusalKind::unsupported,
                      "this unmill was built without three.js, so it cannot write HTML reports; install "
                      "libjs-three, run CMake again, and rebuild");
}

std::string html_document(std::string_view title, std::string_view body,
                          const std::vector<PageBlock>& blocks) {
    check_can_make_pages();
    std::string styles, data;
    for (const Asset& file : page_assets())
        if (file.name.ends_with(".css")) styles += file.text;
    // In base64, no text of the user's can end a script.
    for (const PageBlock& block : blocks)
        data += fmt::format("<script type=\"application/zlib\" id=\"block-{}\">{}</script>\n", block.name,
                            base64(deflated(block.bytes)));
    return fmt::format(fmt::runtime(asset("document.html")),
                       fmt::arg("title", html_escaped(printable(title))), fmt::arg("styles", styles),
                       fmt::arg("modules", import_map()), fmt::arg("body", asset(body)),
                       fmt::arg("blocks", data), fmt::arg("three", asset("three")),
                       fmt::arg("notice", html_escaped(asset("three-notice"))));
}

}  // namespace unmill::cli
