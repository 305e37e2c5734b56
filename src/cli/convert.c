/* smc801 convert: one format to another, picked by the output's extension. */
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/convert_cheats.h"
#include "cli/options.h"
#include "cli/output_set.h"
#include "cli/report.h"
#include "media/card_game.h"
#include "media/ffe.h"
#include "media/floppy_image.h"
#include "media/ines.h"
#include "system/load.h"

#define PART_SIZE (512 * KIB)

static const char help[] =
    "Usage: smc801 convert [OPTION]... IN OUT\n"
    "Convert a game or a disk. OUT's extension picks the format:\n"
    "\n"
    "  .ffe             a game for the card, from a card game, a copier's 2.8\" disks,\n"
    "                   or an NROM, CNROM, UxROM or GNROM cartridge\n"
    "  .nes             NES 2.0, from any Famicom game\n"
    "  .fds             one fwNES image, from 2.8\" sides\n"
    "  .img             a raw floppy image, from HFE, IMD, a folder or a zip\n"
    "  .md .sms .sfc .pce\n"
    "                   a plain ROM, from a Super Magic Drive, Super Wild Card or\n"
    "                   Magic Griffin game or split set\n"
    "  .smd .swc .msg   the reverse; .1 writes a set of 512 KiB parts, .1, .2, ...\n"
    "  .srm             those copiers' SRAM without its header\n"
    "\n"
    "  --cheat CODE     patch the output with a Game Genie code, or a Gold Finger or\n"
    "                   Front Fareast password; repeatable\n"
    "  --mapper N[.S]   the mapper and submapper, in place of the header's\n"
    "  --force          replace OUT if it exists\n"
    "  -h, --help       show this help\n"
    "\n"
    "Example:\n"
    "  smc801 convert game.nes GAME.FFE\n";

typedef enum {
    TO_FFE,
    TO_NES,
    TO_FDS,
    TO_RAW,
    TO_PLAIN,
    TO_COPIER,
    TO_PARTS,
    TO_SRAM
} target_kind_t;

typedef struct {
    const char *extension;
    target_kind_t kind;
    sibling_console_t console; /* for TO_PLAIN and TO_COPIER */
} target_t;

/* An extension that appears twice takes the row that suits the input. */
static const target_t targets[] = {
    {"ffe", TO_FFE, 0},
    {"smc", TO_FFE, 0},
    {"nes", TO_NES, 0},
    {"fds", TO_FDS, 0},
    {"img", TO_RAW, 0},
    {"ima", TO_RAW, 0},
    {"md", TO_PLAIN, SIBLING_MEGA_DRIVE},
    {"gen", TO_PLAIN, SIBLING_MEGA_DRIVE},
    {"bin", TO_PLAIN, SIBLING_MEGA_DRIVE},
    {"sms", TO_PLAIN, SIBLING_MASTER_SYSTEM},
    {"gg", TO_PLAIN, SIBLING_MASTER_SYSTEM},
    {"sfc", TO_PLAIN, SIBLING_SUPER_FAMICOM},
    {"pce", TO_PLAIN, SIBLING_PC_ENGINE},
    {"smd", TO_COPIER, SIBLING_MEGA_DRIVE},
    {"smd", TO_COPIER, SIBLING_MASTER_SYSTEM},
    {"swc", TO_COPIER, SIBLING_SUPER_FAMICOM},
    {"smc", TO_COPIER, SIBLING_SUPER_FAMICOM},
    {"msg", TO_COPIER, SIBLING_PC_ENGINE},
    {"1", TO_PARTS, 0},
    {"srm", TO_SRAM, 0},
};

typedef struct {
    const char *in, *out;
    bool force;
    mapper_choice_t mapper;
    cheat_list_t cheats;
    content_t content;
    file_list_t outputs;
    warnings_t warnings;
} job_t;

static bool suits(const target_t *target, const content_t *content)
{
    const sibling_t *sibling = &content->sibling;
    const bool sibling_game = content->kind == CONTENT_SIBLING && sibling->kind == SIBLING_GAME;
    switch (target->kind) {
    case TO_FFE:
    case TO_NES:
        return content->kind == CONTENT_GAME;
    case TO_FDS:
        return content->format == FORMAT_QUICK_DISK;
    case TO_RAW:
        return content->kind == CONTENT_FLOPPY;
    case TO_PLAIN:
    case TO_COPIER:
        return sibling_game && sibling->console == target->console;
    case TO_PARTS:
        return sibling_game;
    default:
        return content->kind == CONTENT_SIBLING && sibling->kind == SIBLING_SRAM;
    }
}

/* With NULL `content`, the first row for the path's extension. */
static const target_t *find_target(const char *path, const content_t *content)
{
    for (const target_t *target = targets; target < targets + COUNT_OF(targets); target++) {
        if (fat_names_equal(target->extension, path_extension(path)) &&
            (!content || suits(target, content))) {
            return target;
        }
    }
    return NULL;
}

static bool refuse_target(const job_t *job, failure_t *failure)
{
    const content_t *content = &job->content;
    const char *what = content->kind == CONTENT_SIBLING
                           ? sibling_names(content->sibling.console)->console
                       : content->kind == CONTENT_FLOPPY ? "3.5\" disk"
                       : content->kind == CONTENT_FDS    ? "Famicom Disk System"
                                                         : "Famicom";
    char choices[MESSAGE_SIZE] = "";
    for (const target_t *target = targets; target < targets + COUNT_OF(targets); target++) {
        const size_t length = strlen(choices);
        if (suits(target, content)) {
            text_format(choices + length, sizeof choices - length, " .%s", target->extension);
        }
    }
    if (!choices[0]) {
        return fail(failure, "a %s saved state has no other format", what);
    }
    return fail(failure, "this %s file cannot become .%s, only%s%s", what, path_extension(job->out),
                choices,
                content->kind == CONTENT_FLOPPY ? "; `smc801 disk get` takes games off it" : "");
}

/* Many plain ROMs, and all PC Engine ones, carry no mark, so the extensions have to say. One of
 * them may even be just as large as a floppy. */
static bool is_unmarked_rom(const job_t *job, sibling_console_t *console)
{
    const content_t *content = &job->content;
    const target_t *from = find_target(content->name, NULL);
    const target_t *to = find_target(job->out, NULL);
    fat_layout_t layout;
    const bool by_size = content->format == FORMAT_RAW_FLOPPY &&
                         !fat_layout_read(buffer_span(&content->file), &layout);
    if ((content->format != FORMAT_UNKNOWN && !by_size) || content->file.size == 0) {
        return false;
    }
    if (from && from->kind == TO_PLAIN && strcmp(from->extension, "bin") != 0) {
        *console = from->console;
        return to->kind == TO_COPIER || to->kind == TO_PARTS || strcmp(to->extension, "smc") == 0;
    }
    *console = to->console;
    return to->kind == TO_COPIER && content->file.size % GAME_BANK_SIZE == 0;
}

static bool load_input(job_t *job, failure_t *failure)
{
    content_t *content = &job->content;
    sibling_console_t console;
    const bool loaded = load_any(job->in, &job->mapper, content, &job->warnings, failure);
    if (!is_unmarked_rom(job, &console)) {
        return loaded;
    }
    job->warnings.count = 0;
    content->kind = CONTENT_SIBLING;
    content->format = FORMAT_PLAIN_ROM;
    return sibling_read_plain(&content->sibling, buffer_span(&content->file), console, failure) ||
           fail_in(failure, job->in);
}

static bool make_game(job_t *job, target_kind_t kind, buffer_t *file, failure_t *failure)
{
    game_t *game = &job->content.game;
    if (!bake_passwords(game, &job->cheats, failure)) {
        return false;
    }
    if (kind == TO_FFE && game->device == GAME_CARTRIDGE) {
        if (game->battery) {
            warnings_add(&job->warnings,
                         "the card has no battery, so the game's own saves will not last");
        }
        if (!card_game_from_cartridge(game, failure)) {
            return false;
        }
    }
    return bake_game_genie(game, &job->cheats, failure) &&
           (kind == TO_FFE ? ffe_write_game : ines_write)(game, file, &job->warnings, failure);
}

static bool make_parts(job_t *job, failure_t *failure)
{
    const sibling_t *sibling = &job->content.sibling;
    const int stem_length = (int)(path_extension(job->out) - job->out);
    for (size_t offset = 0; offset < sibling->data.size; offset += PART_SIZE) {
        char path[PATH_SIZE];
        text_format(path, sizeof path, "%.*s%zu", stem_length, job->out, offset / PART_SIZE + 1);
        listed_file_t *part =
            offset == 0 ? job->outputs.files : file_list_add(&job->outputs, path, 0, failure);
        if (!part ||
            !sibling_write(sibling, offset, size_min(PART_SIZE, sibling->data.size - offset),
                           &part->contents, failure)) {
            return false;
        }
    }
    return true;
}

static bool make_sibling(job_t *job, target_kind_t kind, buffer_t *file, failure_t *failure)
{
    sibling_t *sibling = &job->content.sibling;
    const size_t unit = sibling_unit(sibling->console);
    if (sibling->missing.text[0]) {
        return fail(failure, "%s", sibling->missing.text);
    }
    if (!bake_into_sibling(sibling, &job->cheats, failure)) {
        return false;
    }
    if (kind == TO_PLAIN || kind == TO_SRAM) {
        buffer_append(file, sibling->data.data, sibling->data.size);
        return true;
    }
    if (sibling->data.size % unit != 0) {
        warnings_add(&job->warnings, "padded with zeros to whole blocks of %zu KiB", unit / KIB);
    }
    return kind == TO_PARTS ? make_parts(job, failure)
                            : sibling_write(sibling, 0, sibling->data.size, file, failure);
}

static bool make_outputs(job_t *job, failure_t *failure)
{
    const target_t *target = find_target(job->out, &job->content);
    if (!target) {
        return refuse_target(job, failure);
    }
    listed_file_t *output = file_list_add(&job->outputs, job->out, 0, failure);
    if (!output) {
        return false;
    }
    if (job->cheats.count > 0 && (target->kind == TO_FDS || target->kind == TO_RAW)) {
        return fail(failure, "--cheat patches games, not disks");
    }
    switch (target->kind) {
    case TO_FFE:
    case TO_NES:
        return make_game(job, target->kind, &output->contents, failure);
    case TO_FDS:
        return quick_disk_write(job->content.quick_disk, &output->contents, failure);
    case TO_RAW:
        return floppy_image_write_raw(job->content.floppy, &output->contents, failure);
    default:
        return make_sibling(job, target->kind, &output->contents, failure);
    }
}

static bool convert(job_t *job, failure_t *failure)
{
    if (!load_input(job, failure)) {
        return false;
    }
    const size_t first_warning = job->warnings.count;
    if (!make_outputs(job, failure)) {
        return fail_in(failure, job->in);
    }
    warnings_name(&job->warnings, first_warning, job->in);
    return output_set_write(&job->outputs, job->force, failure);
}

static bool take_option(job_t *job, int option, failure_t *failure)
{
    cheat_t cheat;
    job->force = job->force || option == 'f';
    if (option == 'c') {
        return cheat_parse(optarg, &cheat, failure) &&
               cheat_list_add(&job->cheats, &cheat, failure);
    }
    return option != 'm' || mapper_choice_parse(optarg, &job->mapper, failure);
}

int convert_command(int argc, char **argv)
{
    static const struct option options[] = {
        {"cheat", required_argument, NULL, 'c'},
        {"mapper", required_argument, NULL, 'm'},
        {"force", no_argument, NULL, 'f'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    job_t job = {0};
    failure_t failure;
    for (int option; (option = next_option("convert", argc, argv, options)) != OPTIONS_END;) {
        if (option == OPTION_WRONG) {
            return EXIT_USAGE;
        }
        if (option == 'h') {
            fputs(help, stdout);
            return EXIT_DONE;
        }
        if (!take_option(&job, option, &failure)) {
            return report_usage("convert", "%s", failure.text);
        }
    }
    if (argc - optind != 2) {
        return report_usage("convert", "name one file to read and one to write");
    }
    job.in = argv[optind];
    job.out = argv[optind + 1];
    if (!find_target(job.out, NULL)) {
        return report_usage("convert", "%s: its extension names no format that can be written",
                            job.out);
    }
    const bool ok = convert(&job, &failure);
    content_free(&job.content);
    file_list_free(&job.outputs);
    if (!ok) {
        return report_failure(&failure);
    }
    report_warnings(&job.warnings);
    return EXIT_DONE;
}
