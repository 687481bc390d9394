import { useTimeWindow } from '@x/react';
import { Fragment, memo, type SubmitEvent, useRef, useState } from 'react';
import { Fingerprint } from './account.js';
import { isMessage, MAX_TEXT_LENGTH, type Message, roomRef, send, signerOf, usePending } from './chat.js';
import { Scroller } from './scroller.js';

/** The most messages that the page ever holds. */
const WINDOW_SIZE = 100;
const dayFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });
const timeFormat = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

export function Room({ room, author }: { room: string; author: string }) {
  const view = useTimeWindow(roomRef(room), { last: WINDOW_SIZE, filter: isMessage });
  const { records, following, atOldest, complete, loading, error } = view;
  const emptyNote = complete ? 'No messages yet.' : 'No messages on this device.';
  const pending = usePending();
  const scroller = useRef<Scroller>(null);

  function showLatest(): void {
    view.last(WINDOW_SIZE);
    scroller.current?.aimAt(Infinity);
  }

  function jump(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const localMidnight = new Date(`${new FormData(event.currentTarget).get('date')}T00:00`).getTime();
    view.jump(localMidnight);
    scroller.current?.aimAt(localMidnight);
  }

  function post(text: string): Promise<void> {
    showLatest();
    return send(room, { author, text });
  }

  return (
    <main>
      <header>
        <h1># {room}</h1>
        <form onSubmit={jump}>
          <input type="date" name="date" aria-label="Date" min="1970-01-01" max="9999-12-31" required />
          <button type="submit">Jump to date</button>
        </form>
      </header>
      <div className="history">
        <Scroller ref={scroller} view={view}>
          {records.length === 0 && <p className="note">{loading ? 'Loading…' : emptyNote}</p>}
          {records.length > 0 && atOldest && <p className="note">No earlier messages.</p>}
          {records.map(({ key, time, value }, index) => {
            const day = dayFormat.format(time);
            const previous = records[index - 1];
            const { author, text } = value as Message;
            const signer = signerOf(value, { room, time, key });
            return (
              <Fragment key={`${time} ${key}`}>
                {(!previous || dayFormat.format(previous.time) !== day) && <h2>{day}</h2>}
                <Row author={author} text={text} time={time} signer={signer} isPending={pending.includes(key)} />
              </Fragment>
            );
          })}
        </Scroller>
        {!following && records.length > 0 && (
          <button type="button" className="latest primary" onClick={showLatest}>
            Back to latest
          </button>
        )}
      </div>
      {error && <p role="alert">Could not load messages: {error.message}</p>}
      <Composer room={room} post={post} />
    </main>
  );
}

type RowProps = Message & { time: number; signer: string | undefined; isPending: boolean };

const Row = memo(function Row({ author, text, time, signer, isPending }: RowProps) {
  const letters = [...author.trim()];
  const hue = letters.reduce((sum, letter) => (sum + (letter.codePointAt(0) ?? 0) * 83) % 360, 0);
  const initials = author
    .trim()
    .split(/\s+/, 2)
    .map(([first]) => first);
  return (
    <article data-time={time} className={isPending ? 'pending' : undefined}>
      <span className="avatar" aria-hidden="true" style={{ background: `oklch(0.5 0.12 ${hue})` }}>
        {initials.join('')}
      </span>
      <div className="byline">
        <bdi>{author}</bdi>
        {signer && <Fingerprint pub={signer} />}
        <time dateTime={new Date(time).toISOString()}>{timeFormat.format(time)}</time>
        {isPending && <span className="mark">Pending</span>}
      </div>
      <p dir="auto">{text}</p>
    </article>
  );
});

function Composer({ room, post }: { room: string; post: (text: string) => Promise<void> }) {
  const [draft, setDraft] = useState('');
  const [failure, setFailure] = useState('');

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const text = draft.trim();
    if (!text) return;
    setDraft('');
    setFailure('');
    post(text).catch((error: Error) => setFailure(`Could not send “${text}”: ${error.message}`));
  }

  return (
    <>
      {failure && <p role="alert">{failure}</p>}
      <form className="composer" onSubmit={submit}>
        <input
          aria-label="Message"
          placeholder={`Message #${room}`}
          autoComplete="off"
          maxLength={MAX_TEXT_LENGTH}
          value={draft}
          onChange={(event) => setDraft(event.target.value)}
        />
        <button type="submit" className="primary">
          Send
        </button>
      </form>
    </>
  );
}
