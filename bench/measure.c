#include "support/testing.h"

#include "measure.h"

double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

session_t *start_game(const char *path)
{
    static request_t request;
    static settings_t settings;
    failure_t failure;
    request = (request_t){.media.file = path, .headless = true};
    settings_defaults(&settings);
    session_t *session = session_open(&request, &settings, &failure);
    assert_ok(session != NULL, failure);
    while (session_is_loading(session)) {
        run_frame(session, (input_t){0});
    }
    return session;
}

void run_frame(session_t *session, input_t input)
{
    failure_t failure;
    assert_ok(session_run_frame(session, input, &failure), failure);
}

void stop_game(session_t *session)
{
    failure_t failure;
    assert_ok(session_close(session, NULL, &failure), failure);
}
