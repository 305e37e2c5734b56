#include "cli/headless.h"

#include <signal.h>

#include "cli/report.h"
#include "system/session.h"

static volatile sig_atomic_t stop_asked;

static void ask_to_stop(int signal_number)
{
    (void)signal_number;
    stop_asked = 1;
}

bool headless_run(const request_t *request, const settings_t *settings, failure_t *failure)
{
    const struct sigaction stop = {.sa_handler = ask_to_stop, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);

    session_t *session = session_open(request, settings, failure);
    if (!session) {
        return false;
    }
    bool ok = true;
    report_warnings(session_notices(session));
    while (ok && !stop_asked && !session_is_finished(session)) {
        ok = session_run_frame(session, (input_t){0}, failure);
        report_warnings(session_notices(session));
    }
    warnings_t notices = {0};
    ok &= session_close(session, &notices, ok ? failure : NULL);
    report_warnings(&notices);
    return ok;
}
