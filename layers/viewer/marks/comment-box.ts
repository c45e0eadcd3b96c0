// The card beside a mark, which shows its comment or lets the reader write it.
import { icon } from '../chrome/icons.js';
import { button, make, present } from '../dom.js';
import { clamp } from '../geometry.js';
import type { Session } from '../session.js';
import { type Mark, may } from './mark.js';

/** With `new`, the mark goes if the reader cancels. */
export type CommentMode = 'new' | 'edit' | 'view';

const GAP_PIXELS = 10;

export class CommentBox {
  readonly element = make('div', { class: 'dm-comment dm-chrome', role: 'dialog', hidden: true });
  mark: Mark | undefined;
  #mode: CommentMode = 'view';
  #shownComment: string | undefined;

  constructor(private readonly session: Session) {
    this.element.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === 'Escape') this.#cancel();
      else if (event.key === 'Enter' && (event.ctrlKey || event.metaKey))
        this.element.querySelector('form')?.requestSubmit();
    };
  }

  get isEditing(): boolean {
    return this.mark !== undefined && this.#mode !== 'view';
  }

  open(mark: Mark, mode: CommentMode): void {
    this.leave();
    [this.mark, this.#mode, this.#shownComment] = [mark, mode, mark.comment];
    this.element.setAttribute('aria-label', this.session.local.COMMENT);
    this.element.replaceChildren(...(mode === 'view' ? this.#reading(mark) : [this.#form(mark)]));
    this.element.hidden = this.element.childElementCount === 0;
    this.session.painter.paint();
    this.place();
    this.element.querySelector('textarea')?.focus({ preventScroll: true });
  }

  /** What has been typed is kept. */
  leave(): void {
    if (this.isEditing) this.element.querySelector('form')?.requestSubmit();
    this.close();
  }

  close(): void {
    if (this.element.contains(document.activeElement)) this.session.stage.scroller.focus({ preventScroll: true });
    this.mark = undefined;
    this.element.hidden = true;
    this.element.replaceChildren();
  }

  place(): void {
    const { mark, element, session } = this;
    if (mark && !session.marks.get(mark.id)) this.close();
    else if (mark && !this.isEditing && mark.comment !== this.#shownComment) this.open(mark, 'view');
    if (!this.mark || !element.parentElement) return;
    const room = element.parentElement.getBoundingClientRect();
    const rect = session.painter
      .of(this.mark)
      ?.elements.findLast((one) => one.dataset.mark)
      ?.getBoundingClientRect();
    const isInSight = rect && rect.bottom > room.top && rect.top < room.bottom;
    element.style.visibility = isInSight || this.isEditing ? '' : 'hidden';
    const { left, top, bottom } = rect ?? room;
    const fitsBelow = bottom + GAP_PIXELS + element.offsetHeight <= room.bottom;
    element.style.left = `${clamp(left - room.left, 4, room.width - element.offsetWidth - 4)}px`;
    element.style.top = `${clamp((fitsBelow ? bottom + GAP_PIXELS : top - GAP_PIXELS - element.offsetHeight) - room.top, 4, room.height - element.offsetHeight - 4)}px`;
  }

  #reading(mark: Mark): (Node | string)[] {
    const { local, tools } = this.session;
    const actions = present([
      may(mark, 'enableUserComment') && button({}, () => this.open(mark, 'edit'), icon('note'), local.COMMENT),
      may(mark, 'enableUserDelete') && button({}, () => tools.remove(mark), icon('delete'), local.DELETE),
    ]);
    const text = mark.comment && (mark.kind !== 'note' || mark.isCollapsed) && make('p', { dir: 'auto' }, mark.comment);
    return present([text || undefined, actions.length > 0 && make('div', { class: 'dm-actions' }, ...actions)]);
  }

  #form(mark: Mark): HTMLElement {
    const { local, marks } = this.session;
    const text = make(
      'textarea',
      { rows: 4, dir: 'auto', 'aria-label': local.COMMENT, placeholder: local.COMMENT },
      mark.comment,
    );
    const label =
      mark.kind === 'redaction' &&
      make('input', { 'aria-label': local.LABEL, placeholder: local.LABEL, value: mark.label });
    const [save, cancel] =
      this.#mode === 'new' ? [local.OK, local.CANCEL] : [local.SAVE_CHANGES, local.DISCARD_CHANGES];
    const form = make(
      'form',
      {},
      text,
      label,
      make(
        'div',
        { class: 'dm-actions' },
        button({}, () => this.#cancel(), cancel),
        make('button', { class: 'dm-primary' }, save),
      ),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      this.close();
      marks.hasUnsaved = true;
      marks.change(mark, { comment: text.value || undefined, ...(label && { label: label.value || undefined }) });
    };
    return form;
  }

  #cancel(): void {
    const { mark } = this;
    this.close();
    if (mark && this.#mode === 'new') this.session.marks.remove(mark);
  }
}
