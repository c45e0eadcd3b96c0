// Tells scripts what the pointer does to marks, links, attachments and an archive's entries, and does what they do not prevent.
import { closest } from '../dom.js';
import type { PointerEventName } from '../events.js';
import type { Mark } from '../marks/mark.js';
import { textRange } from '../ranges.js';
import type { Session } from '../session.js';
import { attachmentOf } from '../stages/attachment-list.js';
import { spansIn } from '../stages/offsets.js';
import { TreeStage } from '../stages/tree-stage.js';
import { pointOf } from './drag.js';

type Source = MouseEvent | TouchEvent;

interface Target {
  /** Tells one from another, for a double click. */
  key: unknown;
  emit(name: PointerEventName, srcEvent: Source): boolean;
  onClick?(event: MouseEvent): void;
}

export class Relay {
  #hovered: Mark | undefined;
  #lastClick: { keys: unknown[]; time: number } | undefined;

  constructor(private readonly session: Session) {}

  handle(name: PointerEventName, event: Source): void {
    // Two clicks make one by the option doubleClickInterval, and not by the system's.
    if (name === 'dblclick') return;
    const { painter, tools, comments, gestures } = this.session;
    const surface = this.session.surfaceOf(event.target);
    const { mark } = painter.at(pointOf(event), surface) ?? {};
    const isCrossing = name === 'mouseover' || name === 'mouseout';
    if (isCrossing || name === 'mousemove') this.#hover(mark, event);
    const marked = mark && !isCrossing && this.#ofMark(mark);
    const targets = [marked, this.#ofLink(event), this.#ofAttachment(event), this.#ofEntry(event)].filter(
      (target) => typeof target === 'object',
    );
    if (name === 'click' && gestures.hasDragged && event.detail > 0) {
      event.preventDefault();
      return;
    }
    const allowed = targets.filter((target) => target.emit(name, event));
    const activates = name === 'mouseup' || name === 'touchend';
    if (allowed.length < targets.length && !activates) event.preventDefault();
    if (activates && surface && !gestures.hasDragged && !closest(event.target, '[data-handle]')) {
      if (!marked) name === 'mouseup' && tools.activate(undefined);
      else if (allowed.includes(marked) && !comments.isEditing) {
        tools.activate(mark);
        comments.open(mark, 'view');
      }
    }
    if (name !== 'click' || !(event instanceof MouseEvent)) return;
    for (const target of event.defaultPrevented ? [] : allowed) target.onClick?.(event);
    const last = this.#lastClick;
    const isDouble = last && event.timeStamp - last.time <= this.session.options.doubleClickInterval;
    const twice = targets.filter(({ key }) => isDouble && last.keys.includes(key));
    for (const target of twice) target.emit('dblclick', event);
    this.#lastClick = twice.length > 0 ? undefined : { keys: targets.map(({ key }) => key), time: event.timeStamp };
  }

  /** Marks let the pointer through to the text, so the browser does not say when it comes or goes. */
  #hover(mark: Mark | undefined, event: Source): void {
    const last = this.#hovered;
    this.#hovered = mark;
    if (last && last !== mark) this.#ofMark(last).emit('mouseout', event);
    if (mark && last !== mark) this.#ofMark(mark).emit('mouseover', event);
  }

  #ofMark(mark: Mark): Target {
    return {
      key: mark,
      emit: (name, srcEvent) => this.session.core.events.highlights.emit(name, { highlightid: mark.id, srcEvent }),
    };
  }

  #ofLink({ target }: Source): Target | undefined {
    const element = closest<HTMLAnchorElement>(target, 'a[data-link]');
    if (!element) return undefined;
    const { session } = this;
    const link = element.dataset.link ?? '';
    const external = !link.startsWith('#');
    const spans = element.dataset.at
      ? [{ start: Number(element.dataset.at), end: Number(element.dataset.at) + element.text.length }]
      : spansIn(element);
    const anchored = external
      ? undefined
      : [...session.stage.element.querySelectorAll<HTMLElement>('[data-anchor]')].find(
          ({ dataset }) => dataset.anchor === link.slice(1),
        );
    const range = spans[0] && textRange(spans[0].start, spans.at(-1)?.end ?? 0);
    const detail = {
      url: external ? element.href : link,
      alt: element.querySelector('img')?.alt,
      external,
      range,
      target: anchored,
    };
    return {
      key: `${link} ${range?.acc}`,
      emit: (name, srcEvent) => session.core.events.hyperlinks.emit(name, { ...detail, srcEvent }),
      onClick(event) {
        if (external) return;
        event.preventDefault();
        session.goToAnchor(link.slice(1));
      },
    };
  }

  #ofAttachment({ target }: Source): Target | undefined {
    const { contents, core } = this.session;
    const attachment = attachmentOf(contents, Number(closest(target, '[data-attachment]')?.dataset.attachment));
    return (
      attachment && {
        key: attachment.attachment,
        emit: (name, srcEvent) => core.events.attachments.emit(name, { ...attachment, srcEvent }),
        onClick: (event) => core.follow(attachment.url, event),
      }
    );
  }

  #ofEntry({ target }: Source): Target | undefined {
    const { stage, core, contents } = this.session;
    const node = stage instanceof TreeStage && stage.nodeAt(target);
    if (!node) return undefined;
    const url = contents.addressOfMember(node.child);
    return {
      key: node,
      emit: (name, srcEvent) => core.events.archive.emit(name, { nodeid: node.id, name: node.path, url, srcEvent }),
      onClick(event) {
        stage.choose(node);
        core.follow(url, event);
      },
    };
  }
}
