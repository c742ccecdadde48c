#include "pincer/support/platform.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sched.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "pincer/support/error.hpp"

namespace pincer::platform {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20;
constexpr std::size_t huge_page = 2 * megabyte;

/// An open file that is closed when it goes out of scope.
class Descriptor {
public:
    Descriptor(const std::filesystem::path& path, int flags)
        : handle_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (is_open()) ::close(handle_);
    }

    bool is_open() const { return handle_ >= 0; }
    int get() const { return handle_; }
    int release() { return std::exchange(handle_, -1); }

private:
    int handle_;
};

[[noreturn]] void throw_file_error(std::string_view verb, const std::filesystem::path& path,
                                   int code = errno) {
    throw Error(fmt::format("cannot {} {}: {}", verb, path.string(), std::generic_category().message(code)));
}

/// False, with the cause in errno, if not all was written.
bool write_fully(int handle, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(handle, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) return false;
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
    return true;
}

/// The kernel grants more than it has, and kills the process that uses it; so ask beforehand.
std::size_t available_memory() {
    std::size_t bytes = std::numeric_limits<std::size_t>::max() / 2;
    std::ifstream meminfo("/proc/meminfo");
    for (std::string word; meminfo >> word;) {
        if (std::size_t kilobytes = 0; word == "MemAvailable:" && meminfo >> kilobytes) {
            bytes = kilobytes * 1024;
            break;
        }
    }
    for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        if (std::size_t limit = 0; std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
    }
    return bytes;
}

std::size_t rounded_up(std::size_t value, std::size_t unit) {
    return (value + unit - 1) / unit * unit;
}

void unmap(std::span<const std::byte> bytes) {
    if (!bytes.empty()) ::munmap(const_cast<std::byte*>(bytes.data()), bytes.size());
}

/// Read once, because a thread that has been pinned no longer sees the others.
const std::vector<int>& allowed_cores() {
    static const std::vector<int> cores = [] {
        std::vector<int> found;
#ifdef __linux__
        cpu_set_t set;
        if (::sched_getaffinity(::getpid(), sizeof set, &set) != 0) return found;
        for (int core = 0; core < CPU_SETSIZE; ++core) {
            if (CPU_ISSET(core, &set)) found.push_back(core);
        }
#endif
        return found;
    }();
    return cores;
}

std::filesystem::path xdg_folder(const char* variable, const char* below_home) {
    const auto folder_in = [](const char* name) {
        const char* const value = std::getenv(name);
        return std::filesystem::path(value != nullptr ? value : "");
    };
    return folder_in(variable).is_absolute() ? folder_in(variable) : folder_in("HOME") / below_home;
}

}  // namespace

PageMemory::PageMemory(std::size_t bytes) {
    if (bytes == 0) return;
    if (const std::size_t available = available_memory(); bytes > available) {
        throw Error(fmt::format("cannot allocate {} MB of memory: {} MB are available", bytes / megabyte,
                                available / megabyte));
    }
    // Huge pages need an aligned start, so map more than is needed and give back both ends.
    const std::size_t used = rounded_up(bytes, static_cast<std::size_t>(::sysconf(_SC_PAGESIZE)));
    const std::size_t size = used + huge_page;
    void* const start = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        throw Error(fmt::format("cannot allocate {} MB of memory", rounded_up(bytes, megabyte) / megabyte));
    }
    const std::span mapping(static_cast<std::byte*>(start), size);
    const auto address = reinterpret_cast<std::uintptr_t>(start);
    const std::size_t skipped = rounded_up(address, huge_page) - address;
    unmap(mapping.first(skipped));
    unmap(mapping.subspan(skipped + used));
    bytes_ = mapping.subspan(skipped, bytes);
#ifdef MADV_HUGEPAGE
    ::madvise(bytes_.data(), used, MADV_HUGEPAGE);
#endif
}

PageMemory::PageMemory(PageMemory&& other) noexcept : bytes_(std::exchange(other.bytes_, {})) {}

PageMemory& PageMemory::operator=(PageMemory&& other) noexcept {
    if (this != &other) unmap(std::exchange(bytes_, std::exchange(other.bytes_, {})));
    return *this;
}

PageMemory::~PageMemory() {
    unmap(bytes_);
}

MappedFile::MappedFile(const std::filesystem::path& path) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    const Descriptor file(path, O_RDONLY | O_NONBLOCK);
    struct stat status {};
    if (!file.is_open() || ::fstat(file.get(), &status) != 0) throw_file_error("read", path);
    if (!S_ISREG(status.st_mode)) throw Error("cannot read " + path.string() + ": it is not a regular file");
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size == 0) return;
    const void* const start = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
    if (start == MAP_FAILED) throw_file_error("map", path);
    bytes_ = {static_cast<const std::byte*>(start), size};
}

MappedFile::MappedFile(MappedFile&& other) noexcept : bytes_(std::exchange(other.bytes_, {})) {}

MappedFile& MappedFile::operator=(MappedFile&& other) noexcept {
    if (this != &other) unmap(std::exchange(bytes_, std::exchange(other.bytes_, {})));
    return *this;
}

MappedFile::~MappedFile() {
    unmap(bytes_);
}

AppendFile::AppendFile(std::filesystem::path path) : path_(std::move(path)) {
    Descriptor file(path_, O_WRONLY | O_CREAT | O_APPEND);
    if (!file.is_open()) throw_file_error("write", path_);
    // Other failures mean a file system without locks, where writing is still better than refusing.
    if (::flock(file.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw Error("cannot write " + path_.string() + ": another process is writing to it");
    }
    struct stat status {};
    if (::fstat(file.get(), &status) != 0) throw_file_error("write", path_);
    size_ = static_cast<std::uint64_t>(status.st_size);
    handle_ = file.release();
}

AppendFile::~AppendFile() {
    ::close(handle_);
}

void AppendFile::append(std::string_view bytes) {
    if (!write_fully(handle_, bytes)) {
        const int cause = errno;
        std::ignore = ::ftruncate(handle_, static_cast<off_t>(size_));
        throw_file_error("write", path_, cause);
    }
    size_ += bytes.size();
}

void AppendFile::truncate(std::uint64_t size) {
    if (::ftruncate(handle_, static_cast<off_t>(size)) != 0) throw_file_error("truncate", path_);
    size_ = size;
}

void write_durably(const std::filesystem::path& path, std::string_view bytes) {
    const Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC);
    // EINVAL: a pipe or a device, which has nothing to synchronise.
    if (!file.is_open() || !write_fully(file.get(), bytes) || (::fsync(file.get()) != 0 && errno != EINVAL)) {
        throw std::system_error(errno, std::generic_category());
    }
}

void survive_failed_writes() {
    // A handler, unlike SIG_IGN, is not inherited by the programs that this one starts.
    for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, [](int) {});
}

bool is_terminal(Stream stream) {
    switch (stream) {
        case Stream::input: return ::isatty(STDIN_FILENO) != 0;
        case Stream::output: return ::isatty(STDOUT_FILENO) != 0;
        case Stream::error: break;
    }
    return ::isatty(STDERR_FILENO) != 0;
}

bool read_input(std::string& bytes, std::chrono::milliseconds patience) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    if (::poll(&input, 1, static_cast<int>(patience.count())) <= 0) return true;
    std::array<char, 4096> block;
    const ssize_t length = ::read(STDIN_FILENO, block.data(), block.size());
    if (length > 0) bytes.append(block.data(), length);
    return length > 0 || (length < 0 && (errno == EINTR || errno == EAGAIN));
}

struct Coroutine::Context {
    std::function<void()> body;
    std::unique_ptr<std::byte[]> stack;
    ucontext_t inside{};
    ucontext_t outside{};
    bool has_returned = false;

    // makecontext passes only ints, so the address comes in halves.
    static void enter(unsigned high, unsigned low) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        auto& self = *reinterpret_cast<Context*>(std::uint64_t{high} << 32 | low);
        self.body();
        self.has_returned = true;
    }
};

Coroutine::Coroutine(std::function<void()> body, std::size_t stack_bytes)
    : context_(std::make_unique<Context>()) {
    context_->body = std::move(body);
    context_->stack = std::make_unique_for_overwrite<std::byte[]>(stack_bytes);
    ::getcontext(&context_->inside);
    context_->inside.uc_stack.ss_sp = context_->stack.get();
    context_->inside.uc_stack.ss_size = stack_bytes;
    context_->inside.uc_link = &context_->outside;
    const auto address = reinterpret_cast<std::uint64_t>(context_.get());
    ::makecontext(&context_->inside, reinterpret_cast<void (*)()>(&Context::enter), 2,
                  static_cast<unsigned>(address >> 32), static_cast<unsigned>(address));
}

Coroutine::~Coroutine() = default;

void Coroutine::resume() {
    if (!context_->has_returned) ::swapcontext(&context_->outside, &context_->inside);
}

void Coroutine::pause() {
    ::swapcontext(&context_->inside, &context_->outside);
}

std::string processor_name() {
    std::ifstream facts("/proc/cpuinfo");
    for (std::string line; std::getline(facts, line);) {
        const std::size_t colon = line.find(": ");
        if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
    }
    return "an unknown processor";
}

int core_count() {
    if (!allowed_cores().empty()) return static_cast<int>(allowed_cores().size());
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void pin_to_core([[maybe_unused]] int index) {
#ifdef __linux__
    const std::vector<int>& cores = allowed_cores();
    if (cores.empty()) return;
    cpu_set_t set;
    CPU_ZERO(&set);
    CPU_SET(cores[static_cast<std::size_t>(index) % cores.size()], &set);
    ::sched_setaffinity(0, sizeof set, &set);
#endif
}

std::filesystem::path program_path() {
    return std::filesystem::read_symlink("/proc/self/exe");
}

void* load_function(const std::filesystem::path& library, const char* name) {
    // Global, because the library's own plug-ins may need its symbols.
    void* const handle = ::dlopen(library.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* const function = handle != nullptr ? ::dlsym(handle, name) : nullptr;
    if (function == nullptr) throw Error(fmt::format("cannot load {}: {}", library.string(), ::dlerror()));
    return function;
}

std::filesystem::path user_data_folder() {
    return xdg_folder("XDG_DATA_HOME", ".local/share") / "pincer";
}

std::filesystem::path user_settings_folder() {
    return xdg_folder("XDG_CONFIG_HOME", ".config") / "pincer";
}

}  // namespace pincer::platform
